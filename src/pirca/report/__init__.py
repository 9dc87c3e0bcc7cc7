"""One document model, rendered to HTML and Word, and the workbook of results."""
