"""The sheets that planners type into: the templates, and the inputs inside a result workbook."""

from xl_alb.report.inputs.example import example_line
from xl_alb.report.inputs.template import add_input_sheets, write_template

__all__ = ["add_input_sheets", "example_line", "write_template"]
