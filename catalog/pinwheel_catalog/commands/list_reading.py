"""Reads a list for `batch`. At a terminal it asks the user about anything that is unclear."""

import json
import shlex
import sys
from io import BytesIO

from pinwheel_catalog.commands import common
from pinwheel_catalog.commands.options import Format
from pinwheel_catalog.lists.hints.wording import UnclearColumnsError
from pinwheel_catalog.lists.reading import Reading, SkuList, read_sku_list
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.mentions import Remark
from pinwheel_catalog.render.exports.records import machine_stdout
from pinwheel_catalog.render.reading_text import reading_record
from pinwheel_catalog.render.terminal.console import note, printable, say
from pinwheel_catalog.render.terminal.reading import ask, print_reading


def read_asking(data: bytes, reading: Reading, *, may_ask: bool) -> SkuList:
    """Read a list. If a column or a unit is unclear, ask the user if `may_ask`, or else raise."""
    try:
        skus = read_sku_list(BytesIO(data), reading)
    except UnclearColumnsError as error:
        if not (may_ask and error.answers):
            raise
        if not (answer := ask(error.question, error.answers, "None of these")):
            raise
        return read_sku_list(BytesIO(data), reading.hinted(answer.hint))
    if may_ask and skus.slip and skus.slip.answers:
        question = "The units seem to be wrong. How is the list meant"
        if answer := ask(question, skus.slip.answers, "The list is right as it was read"):
            return read_sku_list(BytesIO(data), reading.hinted(answer.hint))
    return skus


def check(data: bytes, reading: Reading, format: Format, *, may_ask: bool) -> SkuList | None:
    """Print how the list is read. Return the list, or None if it could not be planned that way."""
    questions: list[str] = []
    try:
        skus: SkuList | None = read_asking(data, reading, may_ask=may_ask)
    except UnclearColumnsError as error:
        questions, skus = [Remark(error.question)], None
        note(str(error), label="Error")
        if error.answers:
            skus = read_sku_list(BytesIO(data), reading.hinted(error.answers[0].hint))
    if format is Format.json:
        print(json.dumps(reading_record(skus, questions), indent=1), file=machine_stdout())
    elif skus:
        print_reading(skus)
        say("To read the next file in the same way, add:")
        print(printable(f"  {shlex.join(skus.fixed.arguments())}"))
        sys.stdout.flush()
        common.warn(skus.warnings)
    unread = [item for item in skus.items if not isinstance(item.carton, Carton)] if skus else []
    for item in unread[: common.FAILURES_SHOWN]:
        note(str(item.carton), label=f"Row {item.row.number}")
    return skus if skus and not questions and len(unread) < len(skus.items) else None
