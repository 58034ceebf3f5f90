"""The sheets that a planner types into, in templates and in result workbooks."""
