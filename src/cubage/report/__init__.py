"""Results as text, pages, workbooks and drawings. Nothing here computes a figure."""
