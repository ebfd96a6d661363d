"""Restates the number styles of an OpenDocument file as the format codes that `text_of` reads."""

from collections.abc import Iterable
from math import log10
from xml.etree.ElementTree import Element

_STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("style", "datastyle")
)


class Formats:
    def __init__(self) -> None:
        self._codes: dict[str | None, str] = {}
        self._stands_for: dict[str | None, str | None] = {}

    def add(self, elements: Iterable[Element]) -> None:
        for element in elements:
            name = element.get(f"{_STYLE}name")
            if element.tag == f"{_STYLE}style":
                own, parent = (element.get(f"{_STYLE}{it}-style-name") for it in ("data", "parent"))
                self._stands_for[name] = own or parent
            elif element.tag in (f"{_NUMBER}number-style", f"{_NUMBER}currency-style"):
                self._codes[name] = "".join(map(_code, element))
                for case in element.iterfind(f"{_STYLE}map"):
                    if case.get(f"{_STYLE}condition", "").replace("=", "").endswith(">0"):
                        self._stands_for[name] = case.get(f"{_STYLE}apply-style-name")

    def code_of(self, style: str | None) -> str | None:
        """Return the format of a cell style's positive numbers, or None if the file gives none."""
        for _ in self._stands_for:
            if style not in self._stands_for:
                break
            style = self._stands_for[style]
        return self._codes.get(style)


def _code(part: Element) -> str:
    if part.tag != f"{_NUMBER}number":
        return "".join(f"\\{letter}" for letter in part.text or "")
    thousands = round(log10(max(1, float(part.get(f"{_NUMBER}display-factor", 1)))) / 3)
    return "0" * min(30, max(1, int(part.get(f"{_NUMBER}min-integer-digits", 1)))) + "," * thousands
