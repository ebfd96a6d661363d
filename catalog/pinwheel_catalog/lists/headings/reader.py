"""Reads one heading: as a whole phrase if it is a known one, else word by word."""

import re
from difflib import get_close_matches
from functools import lru_cache

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, UNIT_NAMED
from pinwheel_catalog.lists.headings.heading import MEASURES, Heading, Level
from pinwheel_catalog.lists.headings.meanings import HARMLESS, QUANTITIES, level_of, role_of
from pinwheel_catalog.lists.headings.roles import OPTION_ROLES, ROLES, WEIGHT_ROLES
from pinwheel_catalog.lists.headings.side_order import without_side_order
from pinwheel_catalog.lists.headings.vocabulary import (
    MEANING_OF,
    foreign_words,
    is_whole_word,
    spelled_out,
    split_words,
    words_of,
)
from pinwheel_catalog.words import marked, phrase

_LONG_MEASURES = [word for word in MEANING_OF if len(word) > 4 and MEANING_OF[word] in QUANTITIES]
_STRENGTH_UNIT = re.compile(r"\b(kn ?/ ?m|n ?/ ?mm|lb[sf]? ?/ ?inch|kn|dan|kgf|lbf|n)\W*$")
_LEVEL_WORD = re.compile(r"\b(?:l|lvl?|level) ?([0-9])\b")
_INCHES = re.compile(r"\bin\b(?! +[^\W\d])")


@lru_cache(maxsize=4096)
def read_heading(title: str) -> Heading:
    if len(title) > limits.TYPED_CHARACTERS:
        return Heading(None)
    text, height_at = without_side_order(spelled_out(title))
    text = _INCHES.sub("inch", text)
    return _as_a_phrase(text) or _word_by_word(text)._replace(height_at=height_at)


def _as_a_phrase(text: str) -> Heading | None:
    force = _STRENGTH_UNIT.search(text)
    with_force = force and _phrase(
        text[: force.start()], force[1].replace(" ", "").replace("inch", "in")
    )
    return with_force or _phrase(text, None)


def _phrase(text: str, force_unit: str | None) -> Heading | None:
    """Read a heading that is a known phrase as a whole. An option's own name is always one."""
    words, units = _without_units(re.findall(r"[^\W\d]+", text))
    whole = " ".join(word for word in words if word != "in")
    if not force_unit and phrase("any_strength").fullmatch(whole):
        return Heading(None, resembles="box_strength")
    for role in ROLES:
        is_own_name = (
            whole == role.replace("_", " ") and role in OPTION_ROLES and bool(foreign_words(words))
        )
        if (is_own_name or phrase(role, "headings").fullmatch(whole)) and not (
            units and role == "units_per_box"
        ):
            return Heading(role, force_unit or (units[-1] if units else None), Level.CASE)
    return None


def _word_by_word(text: str) -> Heading:
    words, units = _without_units(split_words(_LEVEL_WORD.sub(_bare_number, text)))
    meanings = _with_implied(_meanings(words), units, is_per="/" in text)
    is_spelled_out = any(is_whole_word(word) and MEANING_OF.get(word) in MEASURES for word in words)
    heading = role_of(meanings, is_spelled_out=is_spelled_out)
    is_turning = phrase("about_turning").search(text) or phrase("turning").search(text)
    if heading.role is None and is_turning and not meanings & {*QUANTITIES, "price"}:
        heading = Heading(None, resembles="upright")
    heading = heading._replace(
        level=level_of(meanings),
        unknown=_unknown(words, heading.role),
        meanings=frozenset(meanings),
    )
    return _with_unit(heading, units)


def _bare_number(level: re.Match[str]) -> str:
    """Drop the L of a level, as in "width L2", so that it is not read as the length."""
    rest = split_words(level.string[: level.start()] + " " + level.string[level.end() :])
    return level[1] if any(MEANING_OF.get(word) in QUANTITIES for word in rest) else level[0]


def _without_units(words: list[str]) -> tuple[list[str], list[str]]:
    """Split a heading's words into units and other words.

    A lone t is read as a depth and not as tonnes, and "in" may be a preposition.
    """
    units = [word for word in words if word in UNIT_NAMED and word not in ("t", "in")]
    return [word for word in words if word not in units], [UNIT_NAMED[word] for word in units]


def _meanings(words: list[str]) -> set[str]:
    meanings = {MEANING_OF.get(word, "other") for word in words}
    return meanings | {each for each in ("gross", "net") if marked(each).intersection(words)}


def _with_implied(meanings: set[str], units: list[str], *, is_per: bool) -> set[str]:
    """Add what a heading implies.

    A slash says "per", kg says "weight", and a maximum in cm is a height.
    """
    if is_per and "number" not in meanings:
        meanings = meanings | {"filler"}
    if not units or meanings & QUANTITIES:
        return meanings
    if units[-1] in KG_PER and not meanings & {"other", "derived", "count"}:
        return meanings - {"size"} | {"weight"}
    return meanings | {"height"} if "max" in meanings else meanings


def _unknown(words: list[str], role: str | None) -> tuple[str, ...]:
    """List a heading's unknown words. For a measure, list all that could change its meaning."""
    understood = HARMLESS | QUANTITIES if role in MEASURES else set(MEANING_OF.values())
    return tuple(word for word in words if MEANING_OF.get(word) not in understood)


def _with_unit(heading: Heading, units: list[str]) -> Heading:
    known = KG_PER if heading.role in WEIGHT_ROLES else MM_PER
    if fitting := [unit for unit in units if unit in known or not heading.role]:
        return heading._replace(unit=fitting[-1])
    if units and heading.role in MEASURES:  # Such as a weight in cm.
        return heading._replace(role=None, resembles=heading.role, unit=units[-1])
    return heading


def respelled(title: str) -> Heading:
    """Read a heading with its typing slips mended, as in Wieght or Max hieght."""
    words = [
        word
        if word in MEANING_OF or len(word) < 5
        else next(iter(get_close_matches(word, _LONG_MEASURES, 1, 0.82)), word)
        for word in words_of(title)
    ]
    return read_heading(" ".join(words))
