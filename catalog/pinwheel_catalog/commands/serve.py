from importlib.util import find_spec
from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import flag, option
from pinwheel_catalog.errors import missing_extra


def serve(
    port: Annotated[str, option("N", "The port; 0 takes any that is free.")] = "8000",
    host: Annotated[str, option("ADDRESS", "The address to listen on.")] = "127.0.0.1",
    no_browser: Annotated[bool, flag("--no-browser", "Do not open the page.")] = False,
    allow_writes: Annotated[
        bool, flag("--allow-writes", "Let other machines change the library, with no login.")
    ] = False,
    library: options.Library = None,
    db: options.Db = None,
) -> None:
    """See the catalog and plan loads in a browser.

    Example: pinwheel-catalog serve --port 8000
    """
    if not (find_spec("flask") and find_spec("waitress")):
        raise missing_extra("serve", "web")
    from pinwheel_catalog.inputs.numbers import parse_count
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.web.server import Server

    server = Server(
        host, parse_count(port, "port", least=0, most=65_535), db, library, allow_writes
    )
    if not server.is_private:
        may = "read and change" if allow_writes else "read"
        note(
            f"there is no login: anyone who can reach {host} can use this page, "
            f"and {may} the library.",
            "Warning",
        )
    print(f"Serving on {server.url} (Ctrl-C stops it)", flush=True)
    server.run(open_browser=not no_browser)
