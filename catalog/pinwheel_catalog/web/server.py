"""Runs the pages on waitress."""

import errno
import logging
import socket
import webbrowser
from ipaddress import ip_address
from pathlib import Path
from threading import Thread

from waitress.server import create_server

from pinwheel_catalog import limits
from pinwheel_catalog.errors import PinwheelError, quoted
from pinwheel_catalog.store.database import Database
from pinwheel_catalog.web.app import make_app
from pinwheel_catalog.web.guards import REQUEST_BYTES

_SPARE_THREADS = 6  # So that a refusal, or a style sheet, never waits for a search.


class Server:
    def __init__(
        self, host: str, port: int, db: Path | None, library: Path | None, allow_writes: bool
    ) -> None:
        Database(db).close()  # A bad catalog is an error now, and not on every page.
        listener = _listening(host, port)
        address, port = listener.getsockname()[:2]
        self.is_private = ip_address(address).is_loopback
        name = "localhost" if ip_address(address).is_unspecified else host
        self.url = f"http://{f'[{name}]' if ':' in name else name}:{port}/"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = create_server(
            make_app(
                db, host, is_public=not self.is_private, library=library, allow_writes=allow_writes
            ),
            sockets=[listener],
            threads=limits.WEB_REQUESTS + _SPARE_THREADS,
            max_request_body_size=REQUEST_BYTES,
            inbuf_overflow=REQUEST_BYTES + 1,  # Uploads never touch the disk.
            outbuf_overflow=10 * REQUEST_BYTES,  # Nor do pages that carry one.
            channel_request_lookahead=1,  # So that a search learns when nobody waits for it.
            ident="pinwheel-catalog",
        )

    def run(self, *, open_browser: bool) -> None:
        """Serve until Ctrl-C is pressed."""
        if open_browser:
            Thread(target=webbrowser.open, args=[self.url], daemon=True).start()
        self._server.run()


def _listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, ValueError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise PinwheelError(
                f"port {port} is in use; add --port 0 for any that is free"
            ) from None
        raise PinwheelError(
            f"cannot listen on {quoted(host)}, port {port}: {getattr(error, 'strerror', error)}"
        ) from None
