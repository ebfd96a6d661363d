import gc
import json
import os
import shutil
import signal
import sqlite3
from contextlib import closing
from importlib import import_module
from pkgutil import walk_packages
from typing import NamedTuple
from uuid import uuid4

import pytest
from hypothesis import settings

import pinwheel_catalog
from pinwheel_catalog import Catalog
from pinwheel_catalog.commands.app import run
from pinwheel_catalog.mentions import MENTION
from tests.paths import SHIPPED

# A fixture with a wider scope than a test's starts before `own_library`.
os.environ["PINWHEEL_LIBRARY"] = str(SHIPPED.with_name("no-such-folder") / "library.db")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# Hypothesis also draws the constants that it finds in the project's loaded modules. The package
# loads its modules on first use, so a test's examples would depend on which tests ran before it.
for module in walk_packages(pinwheel_catalog.__path__, "pinwheel_catalog."):
    import_module(module.name)
import_module("docs.generate")
gc.freeze()  # The collector need not search all those modules again and again.

# Each new page would start a graphics process, and processes for the browser's own controls.
_LIGHT_CHROMIUM = [
    "--disable-gpu",
    "--disable-software-rasterizer",
    "--disable-features=InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIReloadButton",
]

# A background job ignores Ctrl-C, and so would the programs that the tests start and interrupt.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def own_library(monkeypatch, tmp_path_factory):
    """No test reads or writes the library of the user who runs it."""
    path = tmp_path_factory.getbasetemp() / f"library-{uuid4().hex}.db"
    monkeypatch.setenv("PINWHEEL_LIBRARY", str(path))
    return path


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    def refuses(self, code, *words):
        """An error of at most two lines that has the words, and no result."""
        error = self.err[self.err.index("Error: ") :]
        return (
            (self.code, self.out) == (code, "")
            and error.count("\n") <= 2
            and all(word in error for word in words)
        )


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, at 80 columns."""
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    monkeypatch.chdir(tmp_path)

    def invoke(line, *more):
        code = run([*line.split(), *map(str, more)])
        outcome = Outcome(code, *capsys.readouterr())
        assert not MENTION.search(outcome.out + outcome.err), "an option was left unworded"
        return outcome

    return invoke


@pytest.fixture(scope="session")
def catalog():
    with Catalog() as opened:
        yield opened


@pytest.fixture(scope="session")
def sql():
    """Plain SQLite on the shipped file, as another tool would use it."""
    with closing(sqlite3.connect(f"{SHIPPED.as_uri()}?mode=ro", uri=True)) as connection:
        yield lambda statement, values=(): connection.execute(statement, values).fetchall()


@pytest.fixture(scope="session")
def browser():
    chromium = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if chromium is None:
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=_LIGHT_CHROMIUM)
