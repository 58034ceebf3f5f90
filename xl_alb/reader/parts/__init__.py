"""The parts of a line and its settings, each read from wherever planners put it."""
