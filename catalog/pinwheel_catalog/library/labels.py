"""Checks the texts that name a product and a revision."""

import getpass
import re
from contextlib import suppress

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, quoted
from pinwheel_catalog.store.library.specs import Stamp

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def parse_text(value: object, option: str) -> str | None:
    """Return a text without the spaces around it, or None if that leaves nothing."""
    text = "" if value is None else str(value).strip()
    if len(text) > limits.TYPED_CHARACTERS or _UNSTORABLE.search(text):
        raise InputError(
            f"the {option} {quoted(text)} must be text of up to "
            f"{limits.TYPED_CHARACTERS} characters",
            option,
        )
    return text or None


def parse_name(value: object, option: str) -> str:
    if (text := parse_text(value, option)) is None:
        raise InputError(f"the {'SKU' if option == 'sku' else option} is blank", option)
    return text


def parse_gtin(value: object) -> str | None:
    if not (digits := re.sub("[ -]", "", parse_text(value, "gtin") or "")):
        return None
    if not re.fullmatch("[0-9]{8}|[0-9]{12,14}", digits):
        raise InputError(f"the GTIN {quoted(value)} must have 8, 12, 13 or 14 digits", "gtin")
    weighted = sum(int(digit) * (3, 1)[at % 2] for at, digit in enumerate(reversed(digits[:-1])))
    if (expected := -weighted % 10) != int(digits[-1]):
        raise InputError(
            f"the GTIN {quoted(value)} has a wrong digit: its check digit would be {expected}",
            "gtin",
            cure="compare it with the barcode",
        )
    return digits


def stamp_of(by: object, reason: object) -> Stamp:
    """Return who makes a change and why. Unless it is given, who is the login name."""
    if by is None:
        with suppress(OSError, KeyError, ImportError):
            by = getpass.getuser()
    return Stamp(parse_text(by, "by"), parse_text(reason, "reason"))
