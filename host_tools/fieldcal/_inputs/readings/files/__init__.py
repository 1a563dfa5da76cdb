"""The cells of a text file or a workbook, as a person sees them."""
