"""Opens a layout file, and tells its kind by its content."""

import json
from collections.abc import Mapping
from pathlib import Path

from pinwheel_catalog import limits
from pinwheel_catalog.errors import FileError, InputError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.inputs.layouts.pally import read_pally
from pinwheel_catalog.inputs.layouts.plan import read_plan
from pinwheel_catalog.inputs.layouts.stated import LayoutFile
from pinwheel_catalog.inputs.layouts.table import KINDS, read_table


def contents_of_layout(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(limits.LAYOUT_FILE_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot read the layout file {shown(path)}: {error.strerror}") from error


def read_layout_file(
    data: bytes, mapping: Mapping[str, str] = {}, unit: str | None = None
) -> LayoutFile:
    """Read a Pally pattern, the JSON of `stack`, or a table of positions.

    `mapping` names a table's columns, and `unit` is its unit if millimetres are not believable.
    """
    if len(data) > limits.LAYOUT_FILE_BYTES:
        megabytes = limits.LAYOUT_FILE_BYTES // 10**6
        raise InputError(f"the layout file exceeds the limit of {megabytes} MB")
    is_json = data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith((b"{", b"["))
    if is_json and mapping:
        raise InputError("[[map]] is for a table, and this file is JSON", "map", cure="drop it")
    found = _of_json(data) if is_json else read_table(data, mapping, unit)
    if not found.entries:
        raise InputError("the layout file has no boxes")
    return found


def _of_json(data: bytes) -> LayoutFile:
    try:
        content = json.loads(data)
    except json.JSONDecodeError as error:
        raise InputError(f"the layout file is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise InputError("the layout file is not valid JSON; save it as UTF-8") from None
    try:
        if isinstance(content, dict) and "layerTypes" in content:
            return read_pally(content)
        if isinstance(content, dict) and {"placements", "layer_plans"} <= content.keys():
            return read_plan(content)
    except InputError:
        raise
    except KeyError as error:
        raise InputError(f"the layout file lacks {quoted(error.args[0])}") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError, ZeroDivisionError):
        raise InputError("a field of the layout file holds the wrong kind of value") from None
    raise InputError(f"the layout file is not {KINDS}")
