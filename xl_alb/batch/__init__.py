"""From input files to result workbooks: one in this process, or many on all cores."""

from xl_alb.batch.many import Batch, balance_files
from xl_alb.batch.one import balance_file
from xl_alb.batch.outcome import Outcome, Status
from xl_alb.batch.request import Request

__all__ = ["Batch", "Outcome", "Request", "Status", "balance_file", "balance_files"]
