"""Options that several commands share. Values stay text, so that they are read exactly."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def file_option(metavar: str, help: str, *names: str) -> Any:
    # Typer's own check would exit with 2; a file that cannot be read exits with 1.
    return typer.Option(*names, metavar=metavar, help=help, readable=False)


_PALLET = option(
    "PALLET", "A code such as P1208 (see `pallets`), or a size such as 48x40in.", "--pallet"
)

OutputFormat = Annotated[Format, typer.Option("--format", help="How to print the result.")]
Db = Annotated[Path | None, file_option("FILE", "A catalog to use instead of the shipped one.")]
Beta = Annotated[str | None, option("RATIO", "Box length over width: 3.5, 7/2 or 7:2.")]
BoxForBeta = Annotated[str | None, option("SIZE", "A box such as 400x300, instead of --beta.")]
Pallet = Annotated[str, _PALLET]
OptionalPallet = Annotated[str | None, _PALLET]
Limit = Annotated[str | None, option("N", "List at most this many.")]
Draw = Annotated[Path | None, file_option("FILE.svg", "Also write a drawing to this file.")]
Force = Annotated[bool, flag("--force", "Replace what is already there.")]

Box = Annotated[str, option("SIZE", "The box, such as 400x300, 40x30cm or 16x12in.")]
Overhang = Annotated[str, option("LENGTH", "Allowed past each edge; negative for a margin.")]
Gap = Annotated[str, option("LENGTH", "Clearance between neighbouring boxes.")]
TimeLimit = Annotated[str, option("SECONDS", "The longest that the search may take.")]

MaxHeight = Annotated[str, option("LENGTH", "The height limit, deck included.")]
MaxWeight = Annotated[
    str | None, option("WEIGHT", "The limit for the load alone. Default: the pallet's safe load.")
]
PalletHeight = Annotated[str | None, option("LENGTH", "The deck's height, if not the usual one.")]
PalletWeight = Annotated[str | None, option("WEIGHT", "The pallet's weight, if not the usual one.")]
MinSupport = Annotated[str, option("SHARE", "The share of each box's base that should be carried.")]
InColumns = Annotated[bool, flag("--column", "Repeat one layer, for compression strength.")]
AnySide = Annotated[bool, flag("--any-side", "Let any side of the box stand upright.")]
PartialTop = Annotated[bool, flag("--partial-top", "Fill a part layer up to the weight limit.")]
