"""Spreads work over processes, and leaves none behind."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, ProcessPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from pinwheel_catalog.errors import PinwheelError

Task = TypeVar("Task")
Done = TypeVar("Done")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_workers(
    work: Callable[[Task], Done], tasks: Sequence[Task], jobs: int, collect: Callable[[Done], None]
) -> None:
    """Run `work` on each task in `jobs` processes, and pass each result to `collect`.

    Workers are spawned, never forked, so they inherit no connection on any system.
    """
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        waiting = iter(tasks)
        with _deaf_to_ctrl_c():
            running = {pool.submit(work, task) for task in islice(waiting, jobs)}
        # Only a few tasks are out at a time, so that results do not pile up.
        running |= {pool.submit(work, task) for task in islice(waiting, 2 * jobs)}
        while running:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            running |= {pool.submit(work, task) for task in islice(waiting, len(done))}
            for future in done:
                collect(future.result())
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        if isinstance(error, BrokenExecutor):
            raise PinwheelError("a worker process was stopped; try fewer --jobs") from error
        raise
    finally:
        pool.shutdown()


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """Ignore Ctrl-C within the block.

    Workers inherit that, so they print no traceback as they start.
    """
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
