"""The file names and the index page of a folder of load sheets."""

import re
import unicodedata
from collections.abc import Sequence
from html import escape
from urllib.parse import quote

from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.render.list_text import figures, summary
from pinwheel_catalog.render.pictures.sheet import html_page

INDEX = "index.html"

_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]|index", re.IGNORECASE)
_LONGEST_STEM = 50
_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; color: #222; margin: 2em }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #ccc; padding: 0.3em 0.8em; text-align: right }
:is(th, td):is(:nth-child(2), :last-child) { text-align: left; overflow-wrap: anywhere }
"""


def sheet_title(item: Item) -> str:
    return (item.sku or f"Row {item.row.number}")[:200]


def file_names(items: Sequence[Item]) -> list[str]:
    """Safe on every system, and distinct even where letter case is not."""
    names, used = [], set()
    for item in items:
        letters = unicodedata.normalize("NFKC", sheet_title(item))
        stem = re.sub(r"[^\w-]+", "_", letters)[:_LONGEST_STEM].strip("_-") or "row"
        while stem.upper().casefold() in used or _RESERVED.fullmatch(stem) or stem == "row":
            stem += f"-{item.row.number}"
        used.add(stem.upper().casefold())
        names.append(f"{stem}.html")
    return names


def index_page(results: ListResults, names: Sequence[str]) -> str:
    shown = {
        "boxes_per_layer": "Ti",
        "layers": "Hi",
        "boxes": "Boxes",
        "tilt_angle": "Tilt",
        "stack_height": f"Height, {results.skus.unit}",
        "stack_weight": f"Load, {results.skus.load_unit}",
    }
    rows = ["".join(f"<th>{title}</th>" for title in ("Row", "SKU", *shown.values(), "Remarks"))]
    for (item, plan), name in zip(results.pairs, names, strict=True):
        title, values = escape(sheet_title(item)), figures(results, item, plan)
        link = title if plan.error else f'<a href="./{quote(name)}">{title}</a>'
        remarks = escape(plan.error or " ".join(plan.warnings))
        cells = item.row.number, link, *(escape(values[field]) for field in shown), remarks
        rows.append("".join(f"<td>{cell}</td>" for cell in cells))
    table = "\n".join(f"<tr>{row}</tr>" for row in rows)
    body = f"<h1>Load sheets</h1>\n<p>{escape(summary(results))}</p>\n<table>{table}</table>"
    return html_page("Load sheets", _STYLE, body)
