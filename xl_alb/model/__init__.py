"""Lines, plans and their metrics. Knows no file, no Excel and no solver."""
