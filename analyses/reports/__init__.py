"""Charts, PDF worksheets and the spreadsheet."""
