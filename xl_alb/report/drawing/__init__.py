"""Native charts and shapes, as DrawingML inside the package that openpyxl writes.

openpyxl has no shapes and no text on a chart's points, and it leaves out defaults that Excel then
reads the other way. Elements here follow the order of the schema, which Excel insists on.
"""
