"""What a sketch looks like and how many rows it needs: one module a view."""
