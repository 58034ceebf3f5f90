"""What Excel calls: worksheet functions, macro entry points, ribbon XML and VBA."""
