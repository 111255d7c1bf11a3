"""The one reader for data files: bytes to text, text to cells, cells to numbers and times."""
