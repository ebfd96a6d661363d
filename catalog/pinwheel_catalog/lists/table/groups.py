"""Rows of groups above a header: "Carton" over Length, Width and Height."""

from pinwheel_catalog.inputs.grid import Row
from pinwheel_catalog.inputs.units import MM_PER
from pinwheel_catalog.lists.headings.heading import MEASURES, SIDES, Level
from pinwheel_catalog.lists.headings.reader import read_heading


def is_row_of_groups(row: Row, header: Row) -> bool:
    """Return whether the row labels the header's columns, and is no title or firm's name."""
    cells = list(zip(row.cells, ("", *row.cells), strict=False))
    starts = [at for at, (cell, before) in enumerate(cells) if cell and cell != before]
    over_measures = [at for at in starts if read_heading(header.cell(at)).role in MEASURES]
    for at in starts:
        heading = read_heading(row.cells[at])
        if not header.cell(at):
            is_heading = bool(heading.role) and not heading.unknown
        elif len(starts) == 1 and not over_measures:
            is_heading = False
        else:
            is_clear = not heading.unknown or bool(heading.unit) or len(over_measures) > 1
            is_heading = is_clear and _says_something(row.cells[at])
        if is_heading:
            return True
    return False


def _says_something(group: str) -> bool:
    heading = read_heading(group)
    is_about_pallets = read_heading(f"{group} length").role is None and not heading.unknown
    return bool(heading.unit or heading.level != Level.UNNAMED or heading.role or is_about_pallets)


def under_groups(groups: Row, titles: list[str]) -> list[str]:
    """Return the titles, each with the label of its group in front of it.

    If the row has no merged cells, a label covers every column up to the next label.
    """
    titles = titles + [""] * (len(groups.cells) - len(titles))
    labels = [groups.cell(at) for at in range(len(titles))]
    if not groups.has_merged_cells:
        _move_to_first_side(labels, titles)
    combined, group = [], ""
    for label, title in zip(labels, titles, strict=True):
        group = label or ("" if groups.has_merged_cells else group)
        role = read_heading(title).role
        if not title:
            combined.append(label)
            group = ""
        elif group == title or role not in (None, *MEASURES) or not _says_something(group):
            combined.append(title)
        else:
            combined.append(_joined(group, title))
    return combined


def _move_to_first_side(labels: list[str], titles: list[str]) -> None:
    """Move a group's label to its first column, if it is centred over the three sides."""
    runs: list[dict[str, int]] = [{}]
    for at, title in enumerate(titles):
        role = str(read_heading(title).role)
        if role in runs[-1] or role not in (*SIDES, "depth"):
            runs.append({})
        if role in (*SIDES, "depth"):
            runs[-1][role] = at
    for run in runs:
        labelled = [at for at in run.values() if labels[at]]
        if len(labelled) == 1:
            labels[labelled[0]], labels[min(run.values())] = "", labels[labelled[0]]


def _joined(group: str, title: str) -> str:
    """Join a group's label to a title.

    A weight under "Carton size" takes only the word "carton".
    """
    heading = read_heading(group)
    is_about_sizes = heading.role == "size" or heading.unit in MM_PER
    if not is_about_sizes or read_heading(title).role != "weight":
        return f"{group} {title}"
    level = heading.level.name.lower().replace("_", " ")
    return title if heading.level == Level.UNNAMED else f"{level} {title}"
