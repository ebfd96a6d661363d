"""A short --help with the everyday options, and a --help-all with every one by topic."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

from pinwheel_catalog.errors import listed
from pinwheel_catalog.loads.request.topics import BASICS, TOPICS

_MOST_LINES = 40
_EVERYDAY = {
    *("box", "pallet", "weight", "max_height", "profile", "format"),
    *("item", "count", "item_weight", "name", "gtin", "reason", "revision", "unset"),
}
"""These stay in a help that would be too long, with those that the command itself names."""
GROUPS = {
    "Plan loads": ("stack", "compare", "batch", "design", "resize", "library", "serve"),
    "Look up layers": ("query", "show", "fit", "pallets", "vehicles"),
    "Use the database": ("sql", "export", "build", "upgrade", "info"),
}


class _KnowsHelpAll:
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        end = args.index("--") if "--" in args else len(args)
        if "--help-all" in args[:end]:
            ctx.meta["shows_all"] = True
            args = ["--help" if each == "--help-all" else each for each in args]
        return super().parse_args(ctx, args)  # type: ignore[misc, no-any-return]


class HelpedCommand(_KnowsHelpAll, TyperCommand):
    """A command whose --help leaves out the rarer options if it would not fit a screen."""

    def get_help(self, ctx: Any) -> str:
        whole = super().get_help(ctx)
        if ctx.meta.get("shows_all") or len(whole.splitlines()) <= _MOST_LINES:
            return whole
        ctx.meta["is_short"] = True
        return super().get_help(ctx)

    def format_options(self, ctx: Any, formatter: Any) -> None:
        everyday = {*_EVERYDAY, *getattr(self.callback, "everyday", ())}
        sections: dict[str, list[tuple[str, str]]] = {name: [] for name in ("Arguments", *TOPICS)}
        others = set()
        for parameter in self.get_params(ctx):
            if not (record := parameter.get_help_record(ctx)):
                continue
            topic = getattr(parameter, "rich_help_panel", None) or BASICS
            if parameter.param_type_name == "argument":
                sections["Arguments"].append(record)
            elif not ctx.meta.get("is_short"):
                sections[topic].append(record)
            elif parameter.name in everyday:
                sections[BASICS].append(record)
            else:
                others.add(topic)
        if ctx.meta.get("is_short") or ctx.meta.get("shows_all"):
            sections[BASICS].append(("--help-all", "Show every option."))
        for name, records in sections.items():
            if records:
                with formatter.section(name):
                    formatter.write_dl(records)
        if others:
            topics = [it.lower() for it in TOPICS if it in others and it != BASICS]
            formatter.write_paragraph()
            formatter.write_text(f"--help-all also has: {listed([*topics, 'other options'])}.")


class HelpedGroup(_KnowsHelpAll, TyperGroup):
    """A group of commands. The program's own help lists them by what users do."""

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        is_program = ctx.parent is None
        for title, names in (GROUPS if is_program else {"Commands": tuple(self.commands)}).items():
            with formatter.section(title):
                formatter.write_dl(
                    [
                        (it, self.commands[it].get_short_help_str(100))
                        for it in names
                        if it in self.commands
                    ]
                )
