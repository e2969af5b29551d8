"""The first stage: the cells of a text file, a workbook or a JSON list, as a `Grid`."""
