"""From the meanings of a heading's words to its role, and its level of packaging."""

from pinwheel_catalog.lists.headings.heading import SIDES, Heading, Level

QUANTITIES = {*SIDES, "depth", "weight"}
_CONTAINERS = {"pack", "box", "case", "outer"}
_PIECES = {"article", "piece", "unit", "thing"}
_PACKAGING = {"inner", "outside", *_PIECES, *_CONTAINERS}
HARMLESS = {"filler", "gross", "net", "size", *_PACKAGING}
"""Meanings that leave a measure the measure that it is."""

_ABOUT_A_LIMIT = {"max", "stack", "top", "load", "layers", "pallet", "count", "number"}
_ABOUT_A_SKU = {"sku", "article", "thing", "number", "name", "piece", "filler", *_CONTAINERS}


def level_of(meanings: set[str]) -> Level:
    if "inner" in meanings:
        return Level.INNER
    if "outer" in meanings:
        return Level.OUTER_CARTON
    if "case" in meanings:
        return Level.CASE
    is_piece = bool(meanings & _PIECES)
    if meanings & {"box", "pack"}:
        return Level.RETAIL_PACK if is_piece else Level.BOX if "box" in meanings else Level.PACK
    return Level.PIECE if is_piece else Level.UNNAMED


def role_of(meanings: set[str], *, is_spelled_out: bool) -> Heading:
    """Work out a heading's role from the meanings of its words.

    `is_spelled_out` says whether a measure is named by a whole word, and not just by a letter.
    """
    quantities = meanings & QUANTITIES
    rest = meanings - quantities - HARMLESS
    if rest & {"max", "stack", "top"}:
        return _limit(meanings, quantities, rest)
    if rest & {"pallet", "load", "layers"}:
        return Heading("pallet" if not quantities and _names_a_pallet(meanings, rest) else None)
    if len(quantities) > 1:
        return Heading(None, resembles=min(quantities) if is_spelled_out else None)
    if quantities or "size" in meanings:
        return _measure(min(quantities or {"size"}), meanings, rest, is_spelled_out)
    if _counts_cases(meanings):
        return Heading("quantity", rank="order" not in meanings)
    if _counts_pieces_in_a_case(meanings, rest):
        return Heading(None if "inner" in meanings else "units_per_box")
    return _identifier(meanings)


def _limit(meanings: set[str], quantities: set[str], rest: set[str]) -> Heading:
    if not quantities and _limits_the_cases(meanings, rest):
        return Heading("max_boxes")
    role = _limited(quantities, rest)
    is_a_maximum = "max" in rest or role == "max_top_load"
    if rest - _ABOUT_A_LIMIT or not is_a_maximum:
        return Heading(None, resembles=role or ("max_boxes" if "pallet" in rest else None))
    if role == "max_layers" and "pallet" in rest and "layers" not in rest:
        return Heading(None, resembles="pallets_high")  # "Max pallet stack" counts pallets.
    if rest == {"max"} and meanings & {*_CONTAINERS, *_PIECES}:
        return Heading(None, resembles=role)  # "Max case height" limits the carton, not the load.
    return Heading("max_gross_weight" if role == "max_weight" and "gross" in meanings else role)


def _limits_the_cases(meanings: set[str], rest: set[str]) -> bool:
    """Return True for a heading such as "Max cartons", but not for "Max units per pallet"."""
    names_cases = "cases" in rest or (
        "pallet" in rest and bool(meanings & {"box", "case", "outer"})
    )
    others = (rest - {"cases", "pallet", "count", "number", "load"}) | (
        meanings & {*_PIECES, "size"}
    )
    return names_cases and others == {"max"}


def _limited(quantities: set[str], rest: set[str]) -> str | None:
    """Return the option that a heading about a limit most likely means."""
    is_weight = quantities == {"weight"} or (not quantities and "load" in rest)
    if rest & {"stack", "top"} and (is_weight or rest == {"top", "max"}):
        return "max_weight" if "pallet" in rest else "max_top_load"
    if is_weight:
        return "max_weight"
    if quantities == {"height"}:
        return "max_height"
    return "max_layers" if not quantities and rest & {"layers", "stack"} else None


def _names_a_pallet(meanings: set[str], rest: set[str]) -> bool:
    """Return True for a heading such as "Pallet type", but not for "Case per pallet"."""
    is_count = meanings & _PACKAGING and "type" not in meanings
    return "pallet" in rest and rest <= {"pallet", "type", "number", "name"} and not is_count


def _measure(measure: str, meanings: set[str], rest: set[str], is_spelled_out: bool) -> Heading:
    if rest & {"derived", "odd unit", "count", "cases"} or (
        measure == "weight" and "size" in meanings
    ):
        return Heading(None, resembles=measure)
    if rest and not is_spelled_out:  # The B of "Grade B" is no width.
        return Heading(None)
    rank = 0 if meanings & {"gross", "outside"} else 2 if "net" in meanings else 1
    return Heading(measure, rank=rank)


def _counts_cases(meanings: set[str]) -> bool:
    """Return True for a heading such as "Order qty (case)" or CTNS, but not for "Case qty"."""
    cases = meanings & ({"cases", "box", "case", "outer"} if "order" in meanings else {"cases"})
    rest = meanings - cases - {"order", "count", "filler", "derived"}
    return bool(cases) and (not rest or (rest == {"number"} and "cases" in cases))


def _counts_pieces_in_a_case(meanings: set[str], rest: set[str]) -> bool:
    is_count = rest & {"count", "pieces"} or (meanings & _PIECES and "filler" in meanings)
    return bool(is_count and meanings & _CONTAINERS) and rest <= {"count", "pieces", "number"}


def _identifier(meanings: set[str]) -> Heading:
    """Rate how likely a heading is to name the SKU. Any code ranks before a product's name."""
    odd, has_article = meanings - _ABOUT_A_SKU, bool(meanings & {"article", "thing"})
    has_sku, is_article_number = "sku" in meanings, has_article and "number" in meanings
    is_code = (has_sku or is_article_number) and "name" not in meanings
    fits = [
        not odd and has_sku,
        not odd and is_article_number,
        is_code and odd == {"owner"},  # Vendor item no.
        not odd and has_article,
        is_code and has_sku and odd <= {"owner", "other"},  # Amazon SKU
        not odd and "number" in meanings,
        not odd and "name" in meanings,
    ]
    if any(fits):
        return Heading("sku", rank=fits.index(True) + (len(fits) if "name" in meanings else 0))
    return Heading("sku", rank=2 * len(fits)) if is_code and odd == {"other"} else Heading(None)
