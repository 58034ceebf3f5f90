"""The same job over many files."""
