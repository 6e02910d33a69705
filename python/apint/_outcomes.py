"""What `check`, `tune` and `compare` return. Printing one gives what the command prints."""

from __future__ import annotations

import dataclasses
import html
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


class _Printed:
    text: str

    def __str__(self) -> str:
        return self.text.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


@dataclasses.dataclass(frozen=True, repr=False)
class Estimate(_Printed):
    """The expected cost of a valid descriptor."""

    name: str
    seconds: float
    bytes_per_rank: float
    run_seconds: dict[str, float]
    text: str

    def __repr__(self) -> str:
        return f"<apint.Estimate {self.name!r}: valid, about {self.seconds:.2g} s>"


@dataclasses.dataclass(frozen=True, repr=False)
class Tuned(_Printed):
    """A tuned descriptor, which `run` takes as it is. What was reached is under "tuning"."""

    descriptor: dict[str, Any]
    text: str

    def __repr__(self) -> str:
        return f"<apint.Tuned {self.descriptor['name']!r}>"


@dataclasses.dataclass(frozen=True, repr=False)
class Comparison(_Printed):
    """True if nothing got worse. Each finding is as in the file of `apint compare --json`."""

    passed: bool
    findings: list[dict[str, Any]]
    text: str

    @property
    def regressions(self) -> list[dict[str, Any]]:
        return [finding for finding in self.findings if finding["verdict"] == "regression"]

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each finding."""
        import pandas
        return pandas.DataFrame(self.findings)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        verdict = "passed" if self.passed else f"{len(self.regressions)} regression(s)"
        return f"<apint.Comparison: {verdict}>"
