"""The TARAM method a second time, as spreadsheet formulas. No number is worked out here.

Each function adds the cells that it needs to the book and returns the name of its result. Where a
changed input would make the engine refuse the file, the formula gives #N/A.
"""
