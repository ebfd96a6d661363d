"""What one column heading means, in English, German, French or Spanish."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.inputs.units import KG_PER, MM_PER, UNIT_NAMED

_MEANINGS = {
    "length": "l len lng lg lgth length lenght lange laenge longueur long longitud largo",
    "width": "w b wd wid wdt width breadth breite largeur larg ancho anchura",
    "height": "h ht hgt hght height heigth hohe hoehe hauteur haut alto altura",
    "depth": "d t dp depth tiefe profondeur prof profundidad fondo",
    "weight": "wt wgt gw weight mass gewicht poids peso",
    "size": "size sizes dim dims dimension dimensions dimensiones measurements abmessung "
    "abmessungen masse grosse groesse taille medidas tamano",
    "pallet": "pallet pallets palette paletten palet paleta",
    "max": "max maximum maximal maximale maximales maxi maxima maximo limit",
    "load": "load stack stapel last lade traglast charge carga",
    "unit": "unit units uom einheit unite unidad",
    "gross": "gross brutto brut bruto",
    "inner": "inner inside internal int innen interieur interieure interior net netto neto nw",
    "sku": "sku",
    "item": "item article artikel articulo art product produkt produit producto material part",
    "number": "no nr num number nummer numero n code codigo id ref reference "
    "referencia ean gtin upc",
    "name": "name description desc bezeichnung beschreibung designation libelle "
    "nom nombre descripcion",
    "type": "type typ tipo",
    "filler": "case carton ctn box package pkg pack packaging packed master outer outside external "
    "ext overall shipping shipper karton kartons aussen verpackung verpackungs caisse colis "
    "exterieur exterieure caja exterior de du del la le of per pro en des x",
}
_MEANING_OF = {word: meaning for meaning, words in _MEANINGS.items() for word in words.split()}
_PARTS = sorted((word for word in {*_MEANING_OF, *UNIT_NAMED} if len(word) > 1), key=len)[::-1]
_QUANTITIES = {"length", "width", "height", "depth", "weight"}
_HARMLESS = {"filler", "item", "unit", "gross", "inner", "size"}
_SIDE_LETTERS = re.compile(
    r"(?<![a-z])([lwbhdtp])\W*[x×*]\W*([lwbhdtp])(?:\W*[x×*]\W*([lwbhdtp]))?\b"
)


class Heading(NamedTuple):
    """Of the columns with one role, those of the lowest `rank` are chosen."""

    role: str | None
    unit: str | None = None
    rank: int = 0
    is_doubtful: bool = False
    height_at: int = 2
    """In a size column: which of three numbers is the height."""


def plain(text: str) -> str:
    """Lower case, with no accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def _split_compound(word: str) -> tuple[str, ...]:
    """Bruttogewicht is brutto and gewicht. Empty if the word is not made of known ones."""
    if word in _MEANING_OF or word in UNIT_NAMED:
        return (word,)
    for part in _PARTS:
        if (
            word.startswith(part)
            and len(word) > len(part) + 1
            and (rest := _split_compound(word[len(part) :]))
        ):
            return part, *rest
    return ()


def read_heading(text: str) -> Heading:
    if len(text) > limits.TYPED_CHARACTERS:
        return Heading(None)
    spaced = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)).replace('"', " inch ")
    spaced = spaced.replace("#", " no ").replace("_", " ").replace("(t)", " tonne ")
    letters = _SIDE_LETTERS.search(spaced)
    tokens = re.findall(r"[^\W\d]+|\d+", _SIDE_LETTERS.sub(" size ", spaced))
    words = [part for token in tokens for part in _split_compound(token) or (token,)]
    # The last one counts, since "in" also starts "in cm".
    unit = ([None] + [UNIT_NAMED[word] for word in words if word in UNIT_NAMED and word != "t"])[-1]
    words = [word for word in words if word not in UNIT_NAMED or word == "t"]
    meanings = {_MEANING_OF.get(word, "other") for word in words}
    if unit in KG_PER and meanings <= _HARMLESS | {"max", "load", "pallet"}:
        meanings = meanings - {"size"} | {"weight"}
    has_long_keyword = any(len(w) > 2 and _MEANING_OF.get(w) in _QUANTITIES for w in words)
    heading = _interpret(meanings, has_long_keyword)._replace(unit=unit)
    if letters and letters[3]:
        order = letters.groups()
        upright = next((order.index(each) for each in "hdtp" if each in order), 2)
        heading = heading._replace(height_at=upright)
    is_mismatch = unit in (MM_PER if "weight" in meanings else KG_PER)
    return Heading(None, unit) if is_mismatch else heading


def _interpret(meanings: set[str], has_long_keyword: bool) -> Heading:
    quantities = meanings & _QUANTITIES
    rest = meanings - quantities - _HARMLESS
    if "max" in rest and rest <= {"max", "load", "pallet"}:
        is_weight = quantities == {"weight"} or (not quantities and "load" in rest)
        return Heading(
            "max_weight" if is_weight else "max_height" if quantities == {"height"} else None
        )
    if "pallet" in rest or "load" in rest or "max" in rest:
        is_pallet = not quantities and rest <= {"pallet", "type", "number", "name"}
        is_count = meanings & {"unit", "filler"} and "type" not in meanings
        return Heading("pallet" if is_pallet and not is_count else None)
    if len(quantities) == 1:
        role = next(iter(quantities))
        if rest:
            return Heading(role if has_long_keyword else None, rank=3, is_doubtful=True)
        rank = (0 if "gross" in meanings else 2 if "inner" in meanings else 1) * (role == "weight")
        return Heading(role, rank=rank, is_doubtful="inner" in meanings)
    if "size" in meanings and not rest:
        return Heading("size", is_doubtful="inner" in meanings)
    if meanings and not quantities and meanings <= {"sku", "item", "number", "name", "filler"}:
        clues = "sku" in meanings, "item" in meanings, "number" in meanings, "name" in meanings
        if any(clues):
            return Heading("sku", rank=clues.index(True) + 4 * ("name" in meanings))
    return Heading(None)


def may_name_units(text: str) -> bool:
    """Whether a column with this heading might hold each row's unit."""
    return any(_MEANING_OF.get(word) == "unit" for word in re.findall("[a-z]+", plain(text)))
