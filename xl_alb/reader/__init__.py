"""Files to grids of cells, and grids to a line."""
