"""Refuses requests from other sites, and limits how much work the server takes on."""

import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from ipaddress import ip_address
from threading import BoundedSemaphore
from time import monotonic
from typing import Any
from urllib.parse import urlsplit

from flask import Request, Response, has_request_context, request
from werkzeug.exceptions import (
    ClientDisconnected,
    Forbidden,
    RequestEntityTooLarge,
    ServiceUnavailable,
)

from pinwheel_catalog import limits
from pinwheel_catalog.errors import blaming
from pinwheel_catalog.inputs.numbers import parse_seconds
from pinwheel_catalog.loads.limits.capacity import plain_boxes
from pinwheel_catalog.loads.request.doubts import doubts_about
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.mentions import Remark, source_of

REQUEST_BYTES = limits.WEB_UPLOAD_BYTES * 5 // 2
"""A new list may come with the last one, which is inside the form as base 64: a third longer."""

POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_SEARCHES_AT_ONCE = 2
_SECONDS_FOR_A_LIST_TO_STOP = 3


class PastLimit(RequestEntityTooLarge):
    """A request that is too large for the server. `option` is the field to change."""

    def __init__(self, description: str, option: str) -> None:
        super().__init__(description)
        self.message, self.option = description, option


class InMemoryRequest(Request):
    max_form_memory_size = max_content_length = REQUEST_BYTES

    def _get_file_stream(self, *_: Any, **__: Any) -> BytesIO:
        """Keep an upload in memory. This is Werkzeug's documented hook for where it goes."""
        return BytesIO()


def check_origin(host: str, is_public: bool) -> None:
    """Refuse a foreign host name, and an upload from another site.

    An attacker could point a name at this machine, to get past the browser's own checks.
    """
    name = None
    with suppress(ValueError):
        name = urlsplit(f"//{request.headers.get('Host', '')}").hostname
    if not name or not _is_ours(name, host, is_public):
        raise Forbidden("This server does not answer to that host name.")
    if request.method not in ("GET", "HEAD"):
        origin = request.headers.get("Origin") or request.headers.get("Referer")
        is_foreign = origin is not None and origin.split("/")[2:3] != [request.host]
        if is_foreign or request.headers.get("Sec-Fetch-Site", "none") not in (
            "none",
            "same-origin",
        ):
            raise Forbidden("Uploads from other sites are refused.")


def check_write(may_write: bool) -> None:
    """Refuse a change to the library unless one of our pages posts it, and changes are allowed."""
    if not may_write:
        raise Forbidden("The library is read-only here. Start the server with --allow-writes.")
    if request.method != "POST" or not (request.origin or request.referrer):
        raise Forbidden("Only this server's own pages may change the library.")


def _is_ours(name: str, host: str, is_public: bool) -> bool:
    try:
        return ip_address(name).is_loopback or is_public
    except ValueError:
        own = "localhost", host, socket.gethostname() if is_public else host
        return name in (each.lower() for each in own)


def add_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers.setdefault("Cache-Control", "no-store")
    return response


def check_seconds(time_limit: object) -> None:
    with blaming("time_limit"):
        if isinstance(time_limit, str) and parse_seconds(time_limit) > limits.WEB_SECONDS:
            raise PastLimit(
                f"The time limit is at most {limits.WEB_SECONDS} s here; the command has none.",
                "time_limit",
            )


def check_size(load: LoadRequest) -> None:
    if plain_boxes(load) > limits.WEB_BOXES:
        cure = (
            " ".join(map(source_of, doubts_about(load)))
            or "Check the units, or use the command line."
        )
        raise PastLimit(
            Remark(f"A load has at most {limits.WEB_BOXES:,} boxes here. {cure}"), "box"
        )


def stop_if_abandoned(share_done: float = 0) -> None:
    """End a search once the browser has hung up. Pass this as the search's `progress`."""
    if has_request_context() and request.environ.get("waitress.client_disconnected", bool)():
        raise ClientDisconnected


def within_the_time_limit() -> Callable[[float], None]:
    """Return a listener for a query's progress, which also ends one that takes too long."""
    deadline = monotonic() + limits.WEB_SECONDS

    def listen(share_done: float) -> None:
        stop_if_abandoned()
        if monotonic() > deadline:
            cure = "narrow them by their box count, or use the command line"
            raise PastLimit(f"There are too many patterns to stack here; {cure}.", "boxes")

    return listen


class Workload:
    """A few searches run at once and a few more wait. The rest are turned away at once."""

    def __init__(self) -> None:
        self._places = BoundedSemaphore(limits.WEB_REQUESTS)
        self._searches = BoundedSemaphore(_SEARCHES_AT_ONCE)
        self._list = BoundedSemaphore(1)

    @contextmanager
    def search(self) -> Iterator[None]:
        with _held(self._places, 0), _held(self._searches, limits.WEB_WAIT_SECONDS):
            stop_if_abandoned()
            yield

    @contextmanager
    def one_list(self, *, is_download: bool = False) -> Iterator[None]:
        """Plan one list at a time. A download waits its turn, since users ask for several."""
        seconds = limits.WEB_LIST_SECONDS if is_download else _SECONDS_FOR_A_LIST_TO_STOP
        with _held(self._places, 0), _held(self._list, seconds):
            yield


@contextmanager
def _held(semaphore: BoundedSemaphore, seconds: float) -> Iterator[None]:
    if not semaphore.acquire(timeout=seconds):
        raise ServiceUnavailable("The server is busy; try again in a moment.", retry_after=2)
    try:
        yield
    finally:
        semaphore.release()
