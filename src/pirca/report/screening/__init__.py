"""The report and the workbook of `pirca screen`."""
