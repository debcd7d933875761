"""Ridge regression with far more columns than rows, solved by sketching the columns."""
