"""The one reader behind the upload page and `sketchviz solve`, one format a file.

`isolation` runs `formats.read_table` in a child process, and `selection` takes the data to fit from
the resulting `Table`.
"""
