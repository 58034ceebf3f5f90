"""The `xl-alb` command."""
