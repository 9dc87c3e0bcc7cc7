"""The report and the workbook of a scenario."""
