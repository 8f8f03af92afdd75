"""What a sheet shows beyond its values, which is all that calamine tells.

Error cells, formulas with no saved value, merged cells, hidden rows and number formats are found by a second
pass over the one sheet that is read.
"""
