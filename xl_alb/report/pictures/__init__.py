"""Sheets for the wall and the shop floor."""
