"""Tables on consoles that are narrow, or know only ASCII."""

import io
import re
import shlex
from contextlib import redirect_stdout

import pytest

from pinwheel_catalog.commands.app import run
from tests.effort import sample

LINES = [
    "query --beta 3.5 --pallet P1208",
    "query --boxes 70-71 --category embedded --pallet P1208",
    "show 2,3-1x1-1x2 --box 257x114 --pallet P1210",
    "fit --box 137x95 --pallet P1208",
    "resize --box 305x205 --pallet P1208",
    "stack --box 400x300x250 --pallet P1208 --weight 12 --vehicle 40ft --quantity 1000",
    "design --item 70x50x120 --count 12 --item-weight 450g --pallet P1208 --limit 2 --any-side "
    "--time-limit 60",  # On a busy machine, two runs would be cut short at different cases.
    "batch list.csv --pallet P1208 --vehicle 40ft",
    "pallets",
    "vehicles",
    "info",
]


def printed(monkeypatch, line, width, encoding):
    monkeypatch.setenv("COLUMNS", str(width))
    with io.TextIOWrapper(io.BytesIO(), encoding) as screen, redirect_stdout(screen):
        assert not run(shlex.split(line))
        screen.seek(0)
        return screen.read()


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize("encoding", sample(["utf-8", "cp437", "ascii"], 2))
def test_no_figure_is_cut_and_no_line_ends_in_a_blank(monkeypatch, tmp_path, line, encoding):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.csv").write_text("sku,name,l,w,h,kg,ctns\nA-1,Soap,310,195,140,4,900")
    figures = set(re.findall("[0-9][0-9.,]*", printed(monkeypatch, line, 200, encoding)))
    for width in (60, 67, 79):
        rows = printed(monkeypatch, line, width, encoding).splitlines()
        assert [row for row in rows if len(row) > width or row != row.rstrip() or "?" in row] == []
        whole = (
            row for row in rows if not re.search("more columns? in|[0-9a-f]{12}|^ +[0-9a-f]+$", row)
        )
        assert set(re.findall("[0-9][0-9.,]*", "\n".join(whole))) <= figures
