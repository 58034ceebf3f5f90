"""A chart's series: the cells that it plots, and how its bars or its line look."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from xl_alb.problems import column_letters
from xl_alb.report.drawing.markup import escaped, fill, font, paragraph, stroke
from xl_alb.report.styles import BLACK, WHITE

LABEL_SIZE = 9
POINT_LABEL_SIZE = 8


@dataclass(frozen=True)
class Cells:
    """A run of cells with their values, which the chart stores for viewers that do not calculate."""

    sheet: str
    row: int
    column: int
    values: Sequence[float | str | None]
    number_format: str = "General"
    down: bool = True

    def xml(self) -> str:
        more = len(self.values) - 1
        last = (self.row + more, self.column) if self.down else (self.row, self.column + more)
        corners = dict.fromkeys([(self.row, self.column), last])
        address = ":".join(f"${column_letters(column)}${row}" for row, column in corners)
        points = "".join(
            f'<c:pt idx="{index}"><c:v>{escaped(str(value))}</c:v></c:pt>'
            for index, value in enumerate(self.values)
            if value is not None
        )
        kind = "str" if isinstance(self.values[0], str) else "num"
        code = f"<c:formatCode>{escaped(self.number_format)}</c:formatCode>" * (kind == "num")
        return (
            f"<c:{kind}Ref><c:f>'{self.sheet}'!{address}</c:f><c:{kind}Cache>{code}"
            f'<c:ptCount val="{len(self.values)}"/>{points}</c:{kind}Cache></c:{kind}Ref>'
        )


@dataclass(frozen=True)
class Bars:
    """`value_colour` shows each bar's value. `colours` and `labels` are for single bars."""

    name: str
    cells: Cells
    colour: str
    value_colour: str | None = None
    value_position: str = "inEnd"
    colours: Mapping[int, str] = field(default_factory=dict)
    labels: Mapping[int, str] = field(default_factory=dict)

    def xml(self, index: int, categories: Cells, lang: str) -> str:
        upright = '<c:invertIfNegative val="0"/>'
        points = "".join(
            f'<c:dPt><c:idx val="{at}"/>{upright}<c:bubble3D val="0"/>{_bar(colour)}</c:dPt>'
            for at, colour in self.colours.items()
        )
        look = _bar(self.colour) + upright + points + self._labels(lang)
        return f"<c:ser>{_head(index, self.name)}{look}{_data(categories, self.cells)}</c:ser>"

    def _labels(self, lang: str) -> str:
        clear = f"<c:spPr>{fill(None)}{stroke(None)}</c:spPr>"
        if self.value_colour:
            look = clear + text_look(lang, LABEL_SIZE, self.value_colour)
            return f"<c:dLbls>{look}{_shown(self.value_position, True)}</c:dLbls>"
        labels = "".join(
            f'<c:dLbl><c:idx val="{at}"/><c:tx><c:rich><a:bodyPr wrap="none"/><a:lstStyle/>'
            f"{paragraph(label, lang, POINT_LABEL_SIZE, BLACK)}</c:rich></c:tx>"
            f"{_shown('ctr', True)}</c:dLbl>"
            for at, label in self.labels.items()
        )
        return f"<c:dLbls>{labels}{clear}{_shown('ctr', False)}</c:dLbls>" if labels else ""


@dataclass(frozen=True)
class Curve:
    """A line. A `level` one, such as the takt, runs on to both edges of the plot."""

    name: str
    cells: Cells
    colour: str
    level: bool = False

    @property
    def extended(self) -> bool:
        return self.level and len(self.cells.values) > 1

    def xml(self, index: int, categories: Cells, lang: str) -> str:
        line = f"<c:spPr>{stroke(self.colour, 1.25 if self.level else 2)}</c:spPr>"
        marker = '<c:symbol val="none"/>'
        if len(self.cells.values) == 1:
            # One point makes no line.
            symbol, size = ("dash", 20) if self.level else ("circle", 7)
            marker = f'<c:symbol val="{symbol}"/><c:size val="{size}"/>{_bar(self.colour)}'
        trend = (
            f"<c:trendline><c:name>{escaped(self.name)}</c:name>{line}"
            '<c:trendlineType val="linear"/><c:forward val="0.5"/><c:backward val="0.5"/>'
            '<c:dispRSqr val="0"/><c:dispEq val="0"/></c:trendline>'
        )
        return (
            f"<c:ser>{_head(index, self.name)}{line}<c:marker>{marker}</c:marker>"
            f'{trend * self.extended}{_data(categories, self.cells)}<c:smooth val="0"/></c:ser>'
        )


def text_look(lang: str, size: float, colour: str) -> str:
    look = f'<a:pPr>{font("defRPr", lang, size, colour)}</a:pPr><a:endParaRPr lang="en-US"/>'
    return f"<c:txPr><a:bodyPr/><a:lstStyle/><a:p>{look}</a:p></c:txPr>"


def _head(index: int, name: str) -> str:
    return f'<c:idx val="{index}"/><c:order val="{index}"/><c:tx><c:v>{escaped(name)}</c:v></c:tx>'


def _data(categories: Cells, values: Cells) -> str:
    return f"<c:cat>{categories.xml()}</c:cat><c:val>{values.xml()}</c:val>"


def _bar(colour: str) -> str:
    return f"<c:spPr>{fill(colour)}{stroke(WHITE, 0.5)}</c:spPr>"


def _shown(position: str, value: bool) -> str:
    # Excel takes a switch that is left out to be on.
    return (
        f'<c:dLblPos val="{position}"/><c:showLegendKey val="0"/><c:showVal val="{value:d}"/>'
        '<c:showCatName val="0"/><c:showSerName val="0"/><c:showPercent val="0"/>'
        '<c:showBubbleSize val="0"/>'
    )
