"""The only code that knows xlwings: the live workbook, the add-in builder and its installer."""
