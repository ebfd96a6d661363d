"""A server of the tests' own, and Chromium to visit it."""

import re
import subprocess
from contextlib import contextmanager

import pytest

from tests.paths import PROGRAM


@contextmanager
def serving():
    command = [*PROGRAM, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        try:
            yield child, re.search(r"http://127\.0\.0\.1:\d+", child.stdout.readline())[0]
        finally:
            child.kill()


@pytest.fixture(scope="module")
def url():
    with serving() as (_, address):
        yield address


@pytest.fixture
def visit(browser, url):
    """Opens a page, and at the end checks that nothing failed or came from elsewhere."""
    contexts, troubles = [], []

    def open_page(path, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", troubles.append)
        page.on(
            "console", lambda line: "Content Security" in line.text and troubles.append(line.text)
        )
        page.on("request", lambda each: each.url.startswith(url) or troubles.append(each.url))
        page.goto(url + path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert troubles == []
