"""What a long call shows while it works."""

from __future__ import annotations

import sys
import time
import warnings
from collections.abc import Callable
from typing import Union

from ._errors import ApintWarning, wrong_type

Progress = Union[bool, Callable[[str, float], object]]


class Listener:
    """Hears the library's news. A terminal or a notebook gets one line that is rewritten, and a
    log file a new line now and then. A short call shows nothing."""

    def __init__(self, progress: Progress) -> None:
        if not (isinstance(progress, bool) or callable(progress)):
            raise wrong_type("progress", "True, False or a function", progress)
        self._wish = progress if sys.stderr or callable(progress) else False
        self._rewrites = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self._quiet_until = self._due = time.monotonic() + 1
        self._width = 0

    def __enter__(self) -> Listener:
        return self

    def __exit__(self, *exception: object) -> None:
        self._clear()

    def progress(self, task: str, share: float) -> None:
        if callable(self._wish):
            self._wish(task, share)
        elif self._wish and time.monotonic() >= self._due:
            line = f"{task[:70]}: {share:.0%}"
            if self._rewrites:
                print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
                self._width = len(line)
            else:
                print(line, file=sys.stderr, flush=True)
                self._due = time.monotonic() + 10

    def message(self, text: str) -> None:
        if self._wish is True and time.monotonic() >= self._quiet_until:
            self._clear()
            print(text, file=sys.stderr)

    def warning(self, text: str) -> None:
        self._clear()
        warnings.warn(text, ApintWarning, stacklevel=3)  # The line that called apint.

    def _clear(self) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
            self._width = 0
