"""A heading's text, split into the words that the language files know."""

import re
from collections.abc import Iterable
from functools import lru_cache

from pinwheel_catalog import limits, words
from pinwheel_catalog.inputs.units import UNIT_NAMED

MEANING_OF = words.key_of("meanings")

_PARTS = sorted((word for word in {*MEANING_OF, *UNIT_NAMED} if len(word) > 1), key=len)[::-1]
_SPELLED_OUT = [(re.compile(pattern), text) for pattern, text in words.entries("spelled_out")]


def words_of(heading: str) -> list[str]:
    return split_words(spelled_out(heading[: limits.TYPED_CHARACTERS]))


def is_whole_word(word: str) -> bool:
    """Return False for H, Wt or one Chinese sign, each of which may stand for something else."""
    return len(word) > (1 if words.is_unspaced(word) else 2)


def foreign_words(words: Iterable[str]) -> tuple[str, ...]:
    return tuple(word for word in words if word not in MEANING_OF)


def spelled_out(heading: str) -> str:
    """Rewrite a heading in plain letters, with camelCase split and short forms spelled out."""
    text = words.unaccented(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)).replace("_", " ")
    for pattern, long_form in _SPELLED_OUT:
        text = pattern.sub(long_form, text)
    return words.spaced(words.plain(text))


def split_words(text: str) -> list[str]:
    tokens = re.findall(r"[^\W\d]+|\d+", text)
    return [part for token in tokens for part in _split_compound(token) or (token,)]


@lru_cache(maxsize=4096)
def _split_compound(word: str) -> tuple[str, ...]:
    """Split a word such as Bruttogewicht into known words.

    Return nothing if that is not possible.
    """
    if word in MEANING_OF or word in UNIT_NAMED:
        return (word,)
    for part in _PARTS:
        if word.startswith(part) and len(word) > len(part) + 1:
            rest = _split_compound(word[len(part) :])
            # Two short parts would find words in any name: "state" is no st and ate.
            if rest and max(len(part), *map(len, rest)) > 2:
                return part, *rest
    return ()
