"""What each column of the task table is used for."""

from dataclasses import dataclass, field

from xl_alb.messages import message
from xl_alb.reader.findings import Findings
from xl_alb.reader.tables.choices import CHOOSABLE, SEVERAL
from xl_alb.reader.tables.headers import LINK_ROLES, TIMED_ROLES
from xl_alb.reader.tables.table import Column, Table

FLAG_NAMES = {role: name for name, role in CHOOSABLE.items()}


@dataclass
class Layout:
    """Columns by role. The roles are those of `CHOOSABLE`, "product" and "order"."""

    table: Table
    roles: dict[str, list[Column]] = field(default_factory=dict)
    share_row: int | None = None
    # Rows that only add a link to a task, each with that task's row.
    continued: dict[int, int] = field(default_factory=dict)
    # Whether the time column still needs its rating and allowance.
    factors: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.turned_off = {role for role, columns in self.roles.items() if not columns}

    def one(self, role: str) -> Column | None:
        return next(iter(self.all(role)), None)

    def all(self, *roles: str) -> list[Column]:
        return [column for role in roles for column in self.roles.get(role, ())]

    def free(self, *headed: str | None) -> list[Column]:
        """The columns with one of these headers that hold something and have no use yet."""
        taken = set(self.all(*self.roles))
        filled = self.table.filled
        return [c for c in self.table.having(*headed) if c not in taken and filled[c.index]]

    @property
    def timed(self) -> list[Column]:
        return self.all(*TIMED_ROLES)

    @property
    def linking(self) -> list[Column]:
        return self.all(*LINK_ROLES)


def assign_plain_roles(layout: Layout, findings: Findings) -> None:
    """The roles that headers settle by themselves."""
    for role in (*CHOOSABLE.values(), "order"):
        if role in layout.roles or role in ("id", "name", *TIMED_ROLES):
            continue
        columns = layout.free(role)
        if role not in (*SEVERAL, "order"):
            columns = _only(layout, role, columns, findings)
        layout.roles[role] = columns


def _only(layout: Layout, role: str, columns: list[Column], findings: Findings) -> list[Column]:
    if role != "type" and len({tuple(layout.table.values(column)) for column in columns}) > 1:
        # "Station no." beside "Station name" says the same twice.
        groups = {_grouping(layout.table, column) for column in columns}
        if role != "current_station" or len(groups) > 1:
            refuse_two(role, columns, findings)
    return columns[:1]


def _grouping(table: Table, column: Column) -> tuple[int, ...]:
    seen: dict[object, int] = {}
    return tuple(seen.setdefault(e.value, len(seen)) for e in table.entries(column, table.body))


def refuse_two(role: str, columns: list[Column], findings: Findings) -> None:
    """Say that several columns fit, and how to choose."""
    columns = columns[:10]
    first = columns[0]
    repeated = [column.header.text for column in columns].count(first.header.text) > 1
    plain = first.header.text and not repeated and first.header.text.isprintable()
    findings.error(
        "two_columns",
        *(column.cell for column in columns),
        what=message(f"reading.role_{role}"),
        columns=[column.label for column in columns],
        flag=FLAG_NAMES[role],
        example=first.header.text if plain else first.letters,
    )
