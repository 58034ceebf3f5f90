"""Blank and example workbooks, in English and Chinese."""
