"""The worksheet functions: ranges in, cells out."""
