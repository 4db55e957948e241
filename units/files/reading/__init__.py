"""Files of readings as stations have them, read in pieces so that memory does not grow with the file.

`text` and `workbook` give cells, `heading` finds the header, `names` and `layout` say what each column holds,
`records` turns a piece into numbers and times, and `spool` puts the pieces in order, day by day.
"""
