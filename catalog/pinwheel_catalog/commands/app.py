"""The command line. Each command imports what it needs when it runs, so that starting is quick."""

import errno
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from pinwheel_catalog.commands.help import GROUPS, HelpedGroup
from pinwheel_catalog.commands.options import Command
from pinwheel_catalog.errors import InputError, PinwheelError
from pinwheel_catalog.version import __version__

COMMANDS = tuple(name for names in GROUPS.values() for name in names)


def make_app(names: Sequence[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(
        cls=HelpedGroup, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
    )
    app.callback(invoke_without_command=True)(_start)
    for name in names:
        command = getattr(import_module(f"{__package__}.{name}"), name)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name)
        else:
            app.command(cls=Command)(command)
    return app


def _start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Pinwheel patterns and load plans for identical boxes on a pallet.

    Example: pinwheel-catalog query --beta 3.5 --pallet P1208
    """
    if version or context.invoked_subcommand is None:
        print(f"pinwheel-catalog {__version__}" if version else context.get_help())
        raise typer.Exit


def run(arguments: list[str]) -> int:
    """Run one command line, and return its exit code."""
    app = make_app([name for name in arguments[:1] if name in COMMANDS] or COMMANDS)
    try:
        code = app(arguments, prog_name="pinwheel-catalog", standalone_mode=False)
        sys.stdout.flush()
        return int(code or 0)
    except PinwheelError as error:
        return _fail(str(error), 2 if isinstance(error, InputError) else 1)
    except typer.TyperException as error:
        return _fail(f"{' '.join(error.format_message().split()).rstrip('.')}; see --help", 2)
    except (KeyboardInterrupt, typer.Abort):
        return 130
    except (OSError, SystemExit) as error:
        # Typer and rich each turn a closed pipe into an exit of their own.
        cause = error if isinstance(error, OSError) else error.__context__
        if not isinstance(cause, OSError):
            raise
        # Whatever is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if is_closed_pipe(cause):
            return 0
        return _fail(f"cannot write the output: {cause.strerror or cause}", 1)


def is_closed_pipe(error: OSError) -> bool:
    # Windows reports one as an invalid argument.
    return isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL


def _fail(message: str, code: int) -> int:
    from pinwheel_catalog.render.terminal.console import note

    note(message, label="Error")
    return code


def _terminate(*_: object) -> NoReturn:
    raise SystemExit(143)


def main() -> NoReturn:
    # Imports make many objects and no garbage; looking for it would take a tenth of a query's time.
    gc.set_threshold(20_000)
    signal.signal(signal.SIGTERM, _terminate)  # Unwinding removes half-written files.
    code = run(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
