"""Readers of single cells and columns of cells. They know no table and no header."""
