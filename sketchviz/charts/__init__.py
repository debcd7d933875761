"""A chart as plain data, and its Plotly, CSV, HTML and text forms."""
