"""The time that a search may take."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import monotonic

SECONDS_TO_FINISH_A_BOX = 60e-6
"""A generous figure for classifying, verifying and listing, which follow the search."""
_SILENT_SECONDS = 0.25


class OutOfTime(Exception):
    """Unwinds a search. It never leaves the solver."""


class Budget:
    """A time limit. Once a search proves slow, `progress` is called with the share that is used.

    Ctrl-C counts as a time-out, unless `passes_interrupt` is set.
    """

    def __init__(
        self,
        seconds: float,
        progress: Callable[[float], None] | None = None,
        *,
        passes_interrupt: bool = False,
    ) -> None:
        self._start, self.seconds, self._progress = monotonic(), seconds, progress
        self._deadline = self._start + 0.95 * seconds  # A search notices its end a little late.
        self._passes_interrupt = passes_interrupt
        self._interrupted = False
        self.time_outs = 0

    def keep_back(self, seconds: float) -> None:
        """Leave time for the work that follows the search."""
        self._deadline -= min(seconds, self.seconds / 2)

    def check(self) -> None:
        if self.is_spent:
            raise OutOfTime
        self._report_progress()

    def _report_progress(self) -> None:
        if self._progress and (used := monotonic() - self._start) > _SILENT_SECONDS:
            self._progress(min(used / self.seconds, 1))

    @property
    def seconds_left(self) -> float:
        return self._deadline - monotonic()

    @property
    def is_spent(self) -> bool:
        return self._interrupted or monotonic() >= self._deadline

    def is_past(self, seconds_left: float = 0) -> bool:
        """Return whether no more than these seconds are left, and count a time-out if so."""
        self._report_progress()
        is_past = self._interrupted or self.seconds_left <= seconds_left
        self.time_outs += is_past
        return is_past

    @contextmanager
    def sharing(self, share: float) -> Iterator[None]:
        """Give the block a share of the time left."""
        deadline, now = self._deadline, monotonic()
        self._deadline = now + share * (deadline - now)
        try:
            yield
        finally:
            self._deadline = deadline

    @contextmanager
    def spending(self, share: float = 1) -> Iterator[None]:
        """Give the block a share of the time left. When that is over, leave the block and go on."""
        try:
            with self.sharing(share):
                yield
        except OutOfTime:
            self.time_outs += 1
        except KeyboardInterrupt:
            if self._passes_interrupt:
                raise
            self.time_outs += 1
            self._interrupted = True
