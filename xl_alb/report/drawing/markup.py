"""The pieces of DrawingML that charts and shapes share."""

from html import escape

from xl_alb.report.page import safe_text
from xl_alb.report.styles import FONTS

SCHEMAS = "http://schemas.openxmlformats.org"
RELATIONSHIPS = f"{SCHEMAS}/officeDocument/2006/relationships"
NAMESPACES = (
    f'xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:c="{SCHEMAS}/drawingml/2006/chart" '
    f'xmlns:r="{RELATIONSHIPS}"'
)
DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
EMU_PER_POINT = 12_700
LEADING = 1.2


def emu(points: float) -> int:
    return round(points * EMU_PER_POINT)


def escaped(text: str) -> str:
    return escape(safe_text(text))


def fill(colour: str | None) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>' if colour else "<a:noFill/>"


def stroke(colour: str | None, points: float = 0.75, *, dashed: bool = False, end: str = "") -> str:
    dash = '<a:prstDash val="sysDash"/>' if dashed else ""
    return f'<a:ln w="{emu(points)}">{fill(colour)}{dash}<a:round/>{end}</a:ln>'


def font(tag: str, lang: str, size: float, colour: str, bold: bool = False) -> str:
    faces = f'<a:latin typeface="{FONTS[lang]}"/><a:ea typeface="{FONTS["zh"]}"/>'
    return f'<a:{tag} sz="{round(size * 100)}" b="{bold:d}">{fill(colour)}{faces}</a:{tag}>'


def paragraph(text: str, lang: str, size: float, colour: str, bold: bool = False) -> str:
    """One centred paragraph. Its lines are spaced alike in every font, so boxes can be tight."""
    spacing = f'<a:lnSpc><a:spcPts val="{round(size * LEADING * 100)}"/></a:lnSpc>'
    run = f"<a:r>{font('rPr', lang, size, colour, bold)}<a:t>{escaped(text)}</a:t></a:r>"
    return f'<a:p><a:pPr algn="ctr">{spacing}</a:pPr>{run}</a:p>'
