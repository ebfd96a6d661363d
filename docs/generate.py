"""Writes the generated parts of the docs: `python -m docs.generate`.

These are the CLI reference, the schema page, the cookbook, the fields, the SVG pictures, and the
output in every `console` block. With --screenshot it also takes the pictures of the sheet and the
page.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import chdir, closing, contextmanager, redirect_stderr, redirect_stdout
from datetime import datetime, tzinfo
from inspect import getdoc
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self, get_type_hints
from unittest.mock import patch

from pinwheel_catalog.commands.app import COMMANDS, run
from pinwheel_catalog.commands.library import NAMES as LIBRARY_VERBS
from pinwheel_catalog.layers.fit import FitPlan
from pinwheel_catalog.layers.resize import ResizePlan
from pinwheel_catalog.layers.solve import Layer
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.loads.design.design import DesignOption, DesignPlan
from pinwheel_catalog.loads.results.plan import StackPlan
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.store.cookbook import cookbook
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.store.library import schema as library_schema
from pinwheel_catalog.store.schema import tables
from pinwheel_catalog.store.views import VIEWS

DOCS = Path(__file__).resolve().parent
NOTICE = "<!-- Written by `python -m docs.generate`; edit the source instead. -->"
PICTURES = {
    "query.svg": "query --beta 3.5 --pallet P1208 --limit 5",
    "pattern.svg": "show 2,3-1x1-1x2 --box 257x114 --pallet P1210",
    "chart.svg": "resize --box 305x205 --pallet P1208",
    "cases.svg": "design --item 70x50x120 --count 12,24 --pallet P1208 --limit 2",
    "fit.svg": "fit --box 70x30 --pallet 430x260",
}
COMMON_OPTION = re.compile(
    r"^  --(?:help|help-all|db|library|format|unit|weight-unit) .*\n(?: {6}.*\n)*", re.M
)
RESULTS = {
    "Catalog.query": Match,
    "solve": Layer,
    "fit": FitPlan,
    "stack": StackPlan,
    "resize": ResizePlan,
    "design": DesignPlan,
    "DesignOption": DesignOption,
}
PAGE = "?box=257x114x180&weight=3kg&pallet=P1210"
SHEET = "stack --box 257x114x180 --pallet P1210 --weight 3kg --sheet load.html"


class _StoppedClock(datetime):
    """Keeps the dates in the library's examples the same from day to day."""

    @classmethod
    def now(cls, tz: tzinfo | None = None) -> Self:
        return cls(2026, 12, 1, 9, 30, tzinfo=tz)


@contextmanager
def scratch_folder() -> Iterator[None]:
    """An 80-column terminal with no colour, in a folder that holds the example lists."""
    terminal = patch.dict(
        os.environ, COLUMNS="80", NO_COLOR="1", PINWHEEL_LIBRARY="library.db", LOGNAME="packaging"
    )
    patch_clock = patch("pinwheel_catalog.store.library.profiles.datetime", _StoppedClock)
    with TemporaryDirectory() as folder, chdir(folder), terminal, patch_clock:
        for example in DOCS.glob("*.csv"):
            shutil.copy(example, folder)
        yield


def output_of(line: str) -> str:
    # A busy machine must not cut an example's search short.
    is_search = (
        line.startswith(("stack", "design", "batch", "compare", "library save"))
        and "--help" not in line
    )
    patience = ["--time-limit", "60"] * is_search
    with io.StringIO() as screen, redirect_stdout(screen), redirect_stderr(screen):
        run([*shlex.split(line), *patience])
        text = screen.getvalue().replace(f"{Path.cwd()}{os.sep}", "")
        return "".join(f"{row.rstrip()}\n" for row in text.splitlines())


def with_fresh_output(page: str) -> str:
    def rerun(block: re.Match[str]) -> str:
        runs = "".join(
            f"$ {program} {line}\n{Path(line).read_text() if program == 'cat' else output_of(line)}"
            for program, line in re.findall(r"^\$ (\S+) (.*)", block[0], re.MULTILINE)
        )
        return block[0] if block[0].startswith("<!--") else f"```console\n{runs}```"

    return re.sub(r"```console\n.*?```|<!-- Run unseen:.*?-->", rerun, page, flags=re.DOTALL)


def bullet_for(option: str) -> str:
    """Turn an option's lines in a help text into one item of a list."""
    usage, *meaning = re.split(r"\s{2,}", option.strip())
    return f"- `{usage}`: {' '.join(meaning)}"


def cli_page() -> str:
    """Return each command's help, without repeating the topics of `stack` or the common options."""
    names = [*COMMANDS, *(f"library {verb}" for verb in LIBRARY_VERBS)]
    helps = {name: output_of(f"{name} --help-all").strip().split("\n\n") for name in names}
    own = {
        name: "\n\n".join(it for it in parts if name == "stack" or it not in helps["stack"]) + "\n"
        for name, parts in helps.items()
    }
    uses = Counter(bullet_for(it) for text in own.values() for it in COMMON_OPTION.findall(text))
    common = [option for option, commands in uses.items() if commands > 2]
    sections = []
    for name, text in own.items():
        moved = [it for it in COMMON_OPTION.findall(text) if bullet_for(it) in common]
        for option in moved:
            text = text.replace(option, "")
        text = text.strip().removesuffix("Options:").strip()
        flags = ", ".join(f"`{it.split()[0]}`" for it in moved)
        also = f"[Common options](#common-options): {flags}."
        if topics := [it.partition(":")[0] for it in helps[name] if it not in own[name]]:
            also += f" It also takes the options of [`stack`](#stack) under: {', '.join(topics)}."
        sections += [f"## {name}\n\n```text\n{text}\n```", also]
    sections += ["## Common options", "\n".join(sorted(common))]
    intro = "How to write values, and what exit codes mean: [conventions](conventions.md)."
    return "\n\n".join([NOTICE, "# Command reference", intro, *sections]) + "\n"


def schema_page() -> str:
    links = [
        f"    {key.column.table.name} ||--o{{ {table.name} : {key.parent.name}"
        for table in tables.tables.values()
        for column in table.columns
        for key in column.foreign_keys
    ]
    links += [
        f"    {source} ||..o{{ {view.name} : view"
        for view in VIEWS
        for source in dict.fromkeys(re.findall(r"(?:FROM|JOIN) (\w+)", view.select))
    ]
    parts = [
        NOTICE,
        "# Schema",
        "Start with `recipes`, `pallet_chart`, `pinwheels`, `placements` and `layers`. A box is "
        "a × b with a ≥ b, and beta is a/b. See also the [database guide](database.md) and the "
        "[cookbook](cookbook.md).",
        "\n".join(["```mermaid", "erDiagram", *links, "```"]),
    ]
    comments = {f"{view.name} (view)": view.comment for view in VIEWS}
    comments |= {name: str(table.comment) for name, table in tables.tables.items()}
    with closing(Database()) as database:
        for title, comment in comments.items():
            rows = database.rows(
                "SELECT column_name, unit, description FROM column_docs "
                "WHERE table_name = :name ORDER BY rowid",
                {"name": title.split()[0]},
            )
            lines = [f"| `{name}` | {unit or ''} | {text} |" for name, unit, text in rows]
            table = "\n".join(["| Column | Unit | Meaning |", "|---|---|---|", *lines])
            parts += [f"## {title}", comment, table.replace("*", "·")]
    return "\n\n".join(parts) + "\n"


def library_sql_page() -> str:
    parts = [
        NOTICE,
        "# The library in SQL",
        "`pinwheel-catalog sql --db FILE` opens a [library](library.md), and so do SQLite and "
        "DuckDB. Read these views; its table `column_docs` also describes the tables behind them.",
    ]
    for view in library_schema.VIEWS:
        lines = [f"| `{name}` | {unit or ''} | {text} |" for name, unit, text in view.columns]
        table = "\n".join(["| Column | Unit | Meaning |", "|---|---|---|", *lines])
        parts += [f"## {view.name}", view.comment, table]
    return "\n\n".join([*parts, *recipes_of("library")]) + "\n"


def recipes_of(name: str) -> Iterator[str]:
    for each in cookbook(name):
        yield f"## {each.title}\n\n`{each.name}`: {each.question}\n\n```sql\n{each.sql}\n```"


def fields_page() -> str:
    """Return the tables of fields, from the section "Attributes" of each result's docstring."""
    intro = "The results of the [functions](python.md), and of the commands as JSON, in mm and kg."
    parts = [NOTICE, "# Fields", intro]
    for title, result in RESULTS.items():
        section = (getdoc(result) or "").partition("\nAttributes:\n")[2]
        rows = (" ".join(it.split()).split(": ", 1) for it in re.split(r"\n {4}(?! )", section))
        lines = (f"| `{names.replace(', ', '`, `')}` | {text} |" for names, text in rows)
        parts += [f"## `{title}`", "\n".join(["| Field | Meaning |", "|---|---|", *lines])]
    hints = get_type_hints(RowPlan, include_extras=True)
    lines = (
        f"| `{name}` | {it.__metadata__[0] or ''} | {it.__metadata__[1]} |"
        for name, it in hints.items()
    )
    parts += ["## `batch`", "\n".join(["| Field | Unit | Meaning |", "|---|---|---|", *lines])]
    return "\n\n".join(parts) + "\n"


def cookbook_page() -> str:
    parts = [
        NOTICE,
        "# SQL cookbook",
        "The catalog carries these queries in its table `recipes`. Each runs as it stands in "
        "SQLite, [DuckDB](database.md#duckdb) and [PostgreSQL](database.md#postgresql), or with "
        "`pinwheel-catalog sql --recipe NAME`. Change the values in `given`.",
    ]
    return "\n\n".join([*parts, *recipes_of("catalog")]) + "\n"


def generated() -> dict[Path, str]:
    """What each file should hold."""
    with scratch_folder():
        pages = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
        files = {page: with_fresh_output(page.read_text(encoding="utf-8")) for page in pages}
        files |= {DOCS / "cli.md": cli_page(), DOCS / "schema.md": schema_page()}
        files[DOCS / "cookbook.md"] = cookbook_page()
        files[DOCS / "fields.md"] = fields_page()
        files[DOCS / "library-sql.md"] = library_sql_page()
        for name, line in PICTURES.items():
            output_of(f"{line} --draw {name}")
            files[DOCS / "images" / name] = Path(name).read_text(encoding="utf-8")
    return files


def screenshot() -> None:
    from playwright.sync_api import sync_playwright

    with scratch_folder(), sync_playwright() as playwright:
        output_of(SHEET)
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_viewport_size({"width": 770, "height": 1005})
        page.goto(Path("load.html").resolve().as_uri())
        page.screenshot(path=DOCS / "images" / "load-sheet.png")
        command = [
            sys.executable,
            str(DOCS.parent / "cli.py"),
            "serve",
            "--port",
            "0",
            "--no-browser",
        ]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout is not None
                page.set_viewport_size({"width": 1280, "height": 900})
                page.goto(server.stdout.readline().split()[2] + PAGE)
                page.screenshot(path=DOCS / "images" / "page.png")
            finally:
                server.terminate()


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8", newline="\n")
    if "--screenshot" in sys.argv:
        screenshot()
