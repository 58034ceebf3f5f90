"""Web pages and Excel 2003 XML, which business systems export under the name .xls."""

import re

from xl_alb.reader.files.html_tables import load_html
from xl_alb.reader.files.limits import Refusal, damage_refused
from xl_alb.reader.files.xml_2003 import load_xml_2003
from xl_alb.reader.grid import Grid

_XML_2003 = re.compile(r"<(\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet")
_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)


def load_markup(text: str, name: str) -> list[Grid]:
    with damage_refused():
        if _XML_2003.search(text, 0, 10_000):
            return load_xml_2003(text)
        if _TABLE.search(text) and not text.lstrip().startswith("MIME-Version"):
            return load_html(text, name)
    raise Refusal("markup")
