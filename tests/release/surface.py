"""What the program offers to other programs.

To pin a release, run `python -m tests.release.surface > tests/release/COMMIT.json` in it.
"""

import csv
import inspect
import io
import json
import re
import sqlite3
from contextlib import closing, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

import pinwheel_catalog
from pinwheel_catalog.commands.app import run
from pinwheel_catalog.web.app import make_app

RUNS = {
    "query": "query --beta 3.5 --pallet P1208",
    "show": "show 4x1-1x6",
    "fit": "fit --box 257x114 --pallet P1210",
    "stack": "stack --box 400x300x250 --pallet P1208",
    "resize": "resize --box 305x205 --pallet P1208",
    "batch": "batch {list} --pallet P1208",
    "pallets": "pallets",
    "info": "info",
    "vehicles": "vehicles",
    "design": "design --item 70x50x120 --count 12 --pallet P1208 --limit 1",
    "stack in a vehicle": "stack --box 400x300x250 --pallet P1208 --weight 5 --box-strength 4000 "
    "--vehicle 20ft",
    "stack for an order": "stack --box 400x300x250 --pallet P1208 --quantity 100",
    "stack with a check": "stack --box 400x300x250 --pallet P1208 --current 8x5",
    "query with a height": "query --box 400x300x250 --pallet P1208 --fits --limit 1",
}


def printed(*arguments):
    with io.StringIO() as out, redirect_stdout(out), redirect_stderr(io.StringIO()):
        assert run(list(arguments)) == 0
        return out.getvalue()


def paths(value, prefix=""):
    """The names in a JSON value, such as options.placements.x."""
    if isinstance(value, list):
        return paths(value[0], prefix) if value else set()
    if not isinstance(value, dict):
        return set()
    return {
        path
        for key, item in value.items()
        for path in {prefix + key, *paths(item, f"{prefix}{key}.")}
    }


def flags():
    commands = re.findall(r"^  ([a-z]+)  ", printed("--help"), re.MULTILINE)
    helps = {name: printed(name, "--help-all") for name in commands} | {"": printed("--help")}
    return {
        name: sorted(
            ", ".join(re.findall(r"^  (--[a-z-]+(?:, --[a-z-]+)*)", text, re.M)).split(", ")
        )
        for name, text in helps.items()
    }


def outputs():
    fields, columns = {}, {}
    with TemporaryDirectory() as folder:
        cartons = Path(folder) / "list.csv"
        cartons.write_text("sku,length,width,height\nA,400,300,250")
        for name, line in RUNS.items():
            words = [word.format(list=cartons) for word in line.split()]
            fields[name] = sorted(paths(json.loads(printed(*words, "--format", "json"))))
            columns[name] = next(csv.reader(io.StringIO(printed(*words, "--format", "csv"))))
    return fields, columns


def signatures():
    names = {name: getattr(pinwheel_catalog, name) for name in pinwheel_catalog.__all__}
    names |= {
        f"Catalog.{name}": method
        for name, method in vars(pinwheel_catalog.Catalog).items()
        if not name.startswith("_")
    }
    return {
        name: [
            [each.name, each.kind.name, each.default is not each.empty]
            for each in inspect.signature(value).parameters.values()
        ]
        if inspect.isfunction(value) or name == "Catalog"
        else []
        for name, value in names.items()
    }


def sql_names(path):
    names = {}
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as connection:
        for relation, column in connection.execute(
            "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c "
            "WHERE m.name NOT LIKE 'sqlite%' ORDER BY m.name, c.cid"
        ):
            names.setdefault(relation, []).append(column)
    return names


def plans_names():
    with TemporaryDirectory() as folder:
        cartons, plans = Path(folder) / "list.csv", Path(folder) / "plans.db"
        cartons.write_text("sku,length,width,height\nA,400,300,250")
        printed("batch", str(cartons), "--pallet", "P1208", "--output", str(plans))
        return sql_names(plans)


def routes():
    return sorted(rule.rule for rule in make_app().url_map.iter_rules())


def surface():
    fields, columns = outputs()
    with pinwheel_catalog.Catalog() as catalog:
        shipped = Path(catalog.info().path)
    return {
        "flags": flags(),
        "json": fields,
        "csv": columns,
        "python": signatures(),
        "sql": sql_names(shipped),
        "plans": plans_names(),
        "routes": {"": routes()},
    }


if __name__ == "__main__":
    print(json.dumps(surface(), indent=1))
