"""Turns a page that needs no other file into a PDF with real text."""

import io
from importlib.util import find_spec
from typing import Any

from pinwheel_catalog.errors import missing_extra


def check_installed() -> None:
    if find_spec("plutoprint") is None:
        raise missing_extra("a PDF", "pdf")


def suffix_of_sheets(as_pdf: bool) -> str:
    """Return the sheets' extension, or refuse before any slow work if they cannot be written."""
    if as_pdf:
        check_installed()
    return ".pdf" if as_pdf else ".html"


def pdf_of(html: str, paper: str) -> bytes:
    check_installed()
    import plutoprint

    class OnlyEmbedded(plutoprint.ResourceFetcher):
        def fetch_url(self, url: str) -> Any:
            is_embedded = url.startswith("data:")
            return plutoprint.default_resource_fetcher.fetch_url(url) if is_embedded else None

    book = plutoprint.Book(getattr(plutoprint, f"PAGE_SIZE_{paper.upper()}"))
    book.custom_resource_fetcher = OnlyEmbedded()
    book.load_html(html)
    with io.BytesIO() as stream:
        book.write_to_pdf_stream(stream)
        return stream.getvalue()
