"""The file names and the index page of a folder of load sheets."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape
from urllib.parse import quote

from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.rows.items import Item
from pinwheel_catalog.render.list_overview import Overview, settings_of
from pinwheel_catalog.render.list_text import summary
from pinwheel_catalog.render.pictures.sheet import html_page

INDEX = "index.html"

_RESERVED = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]|index", re.IGNORECASE)
_LONGEST_STEM = 50
_STYLE = """
body { font: 11pt/1.4 system-ui, sans-serif; color: #222; margin: 2em }
table { border-collapse: collapse }
th, td { border-bottom: 1px solid #ccc; padding: 0.3em 0.8em; text-align: right }
.text { text-align: left; overflow-wrap: break-word; max-width: 30em }
"""


def sheet_title(item: Item) -> str:
    return (item.sku or f"Row {item.row.number}")[:200]


def file_names(items: Sequence[Item], suffix: str = ".html") -> list[str]:
    return safe_names([(sheet_title(item), item.row.number) for item in items], suffix)


def safe_names(titles: Iterable[tuple[str, int]], suffix: str) -> list[str]:
    """Name files safely for every system, and distinctly in any letter case.

    Each title has a number, which is added where its name is taken.
    """
    names, used = [], set()
    for title, number in titles:
        letters = unicodedata.normalize("NFKC", title)
        stem = re.sub(r"[^\w-]+", "_", letters)[:_LONGEST_STEM].strip("_-") or "row"
        while stem.upper().casefold() in used or _RESERVED.fullmatch(stem) or stem == "row":
            stem += f"-{number}"
        used.add(stem.upper().casefold())
        names.append(stem + suffix)
    return names


def index_page(results: ListResults, names: Sequence[str]) -> str:
    overview = Overview.of(results)

    def cell(tag: str, field: str, html: str) -> str:
        return f"<{tag}{' class=text' if overview.is_text(field) else ''}>{html}</{tag}>"

    rows = ["".join(cell("th", field, title) for field, title in overview.titles.items())]
    for (item, plan), name, values in zip(results.pairs, names, overview.rows, strict=True):
        title = escape(sheet_title(item))
        html = {field: escape(values[field]) for field in overview.titles}
        html["sku"] = title if plan.error else f'<a href="./{quote(name)}">{title}</a>'
        rows.append("".join(cell("td", *each) for each in html.items()))
    table = "\n".join(f"<tr>{row}</tr>" for row in rows)
    settings = "; ".join(f"{label}: {words}" for label, words in settings_of(results))
    intro = "".join(f"<p>{escape(words)}</p>\n" for words in (" ".join(summary(results)), settings))
    return html_page(
        "Load sheets", _STYLE, f"<main><h1>Load sheets</h1>\n{intro}<table>{table}</table></main>"
    )
