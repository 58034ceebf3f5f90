"""The sheets that give the plan and its figures."""
