"""A chart of bars, lines or both, on one pair of axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from xl_alb.report.drawing.markup import DECLARATION, NAMESPACES, escaped, fill, paragraph, stroke
from xl_alb.report.drawing.series import LABEL_SIZE, Bars, Cells, Curve, text_look
from xl_alb.report.styles import GREY, MID_GREY, WHITE

MOST_SERIES = 255
GRID = "E7E7E7"
_AXES = '<c:axId val="1"/><c:axId val="2"/>'


@dataclass(frozen=True)
class Chart:
    """`title` is for screen readers: the sheet's own heading stands above the chart."""

    title: str
    categories: Cells
    bars: Sequence[Bars] = ()
    curves: Sequence[Curve] = ()
    value_title: str = ""
    category_title: str = ""
    value_format: str = "General"
    top: float | None = None
    stacked: bool = False
    legend: Literal["t", "r"] | None = "t"
    label_step: int | None = None

    def xml(self, lang: str) -> str:
        plots = self._bars(lang) + self._curves(lang)
        axes = self._category_axis(lang) + self._value_axis(lang)
        return (
            f'{DECLARATION}<c:chartSpace {NAMESPACES}><c:roundedCorners val="0"/><c:chart>'
            f'<c:autoTitleDeleted val="1"/><c:plotArea><c:layout/>{plots}{axes}'
            f"<c:spPr>{fill(None)}{stroke(None)}</c:spPr></c:plotArea>{self._legend(lang)}"
            '<c:plotVisOnly val="0"/><c:dispBlanksAs val="gap"/></c:chart>'
            f"<c:spPr>{fill(WHITE)}{stroke(None)}</c:spPr></c:chartSpace>"
        )

    def _bars(self, lang: str) -> str:
        if not self.bars:
            return ""
        grouping, gap, overlap = ("stacked", 25, 100) if self.stacked else ("clustered", 60, 0)
        if len(self.categories.values) < 4:
            gap = 400 // len(self.categories.values)
        series = "".join(bars.xml(n, self.categories, lang) for n, bars in enumerate(self.bars))
        return (
            f'<c:barChart><c:barDir val="col"/><c:grouping val="{grouping}"/>'
            f'<c:varyColors val="0"/>{series}<c:gapWidth val="{gap}"/>'
            f'<c:overlap val="{overlap}"/>{_AXES}</c:barChart>'
        )

    def _curves(self, lang: str) -> str:
        if not self.curves:
            return ""
        numbered = enumerate(self.curves, len(self.bars))
        series = "".join(curve.xml(n, self.categories, lang) for n, curve in numbered)
        return (
            f'<c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>{series}'
            f'<c:marker val="1"/>{_AXES}</c:lineChart>'
        )

    def _category_axis(self, lang: str) -> str:
        step = f'<c:tickLblSkip val="{self.label_step}"/>' if self.label_step else ""
        return (
            '<c:catAx><c:axId val="1"/><c:scaling><c:orientation val="minMax"/></c:scaling>'
            f'<c:delete val="0"/><c:axPos val="b"/>{_title(self.category_title, lang, 0)}'
            f"{_axis_look('General', MID_GREY, lang)}"
            '<c:crossAx val="2"/><c:crosses val="autoZero"/><c:auto val="0"/>'
            f'<c:lblAlgn val="ctr"/><c:lblOffset val="100"/>{step}<c:noMultiLvlLbl val="1"/>'
            "</c:catAx>"
        )

    def _value_axis(self, lang: str) -> str:
        top = f'<c:max val="{self.top}"/>' if self.top else ""
        # Bars that do not start at 0 exaggerate every difference.
        bottom = '<c:min val="0"/>' if self.bars else ""
        return (
            f'<c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>{top}{bottom}'
            '</c:scaling><c:delete val="0"/><c:axPos val="l"/>'
            f"<c:majorGridlines><c:spPr>{stroke(GRID, 0.5)}</c:spPr></c:majorGridlines>"
            f"{_title(self.value_title, lang, -90)}{_axis_look(self.value_format, None, lang)}"
            '<c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/>'
            "</c:valAx>"
        )

    def _legend(self, lang: str) -> str:
        if not self.legend:
            return ""
        # The trend line that extends a level line has an entry of its own.
        unlisted = [n for n, curve in enumerate(self.curves, len(self.bars)) if curve.extended]
        layers = range(len(self.bars) if self.stacked else 0)
        entries = "".join(
            f'<c:legendEntry><c:idx val="{n}"/><c:delete val="1"/></c:legendEntry>'
            for n in (*layers, *unlisted)
        )
        return (
            f'<c:legend><c:legendPos val="{self.legend}"/>{entries}<c:overlay val="0"/>'
            f"{text_look(lang, LABEL_SIZE, GREY)}</c:legend>"
        )


def _title(text: str, lang: str, degrees: int) -> str:
    if not text:
        return ""
    return (
        f'<c:title><c:tx><c:rich><a:bodyPr rot="{degrees * 60_000}" vert="horz"/><a:lstStyle/>'
        f'{paragraph(text, lang, LABEL_SIZE, GREY)}</c:rich></c:tx><c:overlay val="0"/></c:title>'
    )


def _axis_look(number_format: str, line: str | None, lang: str) -> str:
    return (
        f'<c:numFmt formatCode="{escaped(number_format)}" sourceLinked="0"/>'
        '<c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>'
        f"<c:spPr>{stroke(line)}</c:spPr>{text_look(lang, LABEL_SIZE, GREY)}"
    )
