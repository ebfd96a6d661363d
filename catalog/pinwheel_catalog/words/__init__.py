"""Every word that the readers know: a TOML file for each language. `en.toml` explains them."""

import re
import tomllib
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES: list[dict[str, Any]] = [
    tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.toml"))
]


def unaccented(text: str) -> str:
    """Return the text in lower case without accents. Letters such as ß and ł stay as they are."""
    letters = unicodedata.normalize("NFKD", text.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def plain(text: str) -> str:
    """Spell the text as the word files do: in lower case, and in unaccented letters."""
    return unaccented(text).translate(_LETTERS)


def entries(table: str) -> list[tuple[str, Any]]:
    """Return the keys and values of one table of the word files, from all languages."""
    return [entry for language in LANGUAGES for entry in language.get(table, {}).items()]


def key_of(table: str) -> dict[str, str]:
    """Map each word of a table to the key under which it is listed."""
    return {word: key for key, words in entries(table) for word in words.split()}


@cache
def marked(key: str) -> frozenset[str]:
    """Return the words under this key of the table `markers`."""
    return frozenset(
        word for each, words in entries("markers") if each == key for word in words.split()
    )


@cache
def phrase(key: str, table: str = "phrases") -> re.Pattern[str]:
    """Return a regular expression that matches any of the phrases under this key."""
    found = (pattern for each, patterns in entries(table) if each == key for pattern in patterns)
    return re.compile("|".join(found) or "(?!)")


def spaced(text: str) -> str:
    """Put spaces around the known Chinese words, longest first, since the text has none."""
    return text if text.isascii() else _UNSPACED_WORDS.sub(r" \g<0> ", text)


def is_unspaced(word: str) -> bool:
    return unicodedata.east_asian_width(word[0]) == "W"


_UNSPACED_WORDS = re.compile(
    "|".join(sorted(filter(is_unspaced, key_of("meanings") | key_of("units")), key=len)[::-1])
    or "(?!)"
)
_LETTERS = str.maketrans(dict(entries("letters")))
