"""The values of one run of a result file, as NumPy arrays."""

from __future__ import annotations

import functools
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


class Named(dict[str, T]):
    """A dict that tells which keys it has when asked for another."""

    def __missing__(self, key: object) -> T:
        raise KeyError(f"there is no {key!r}; expected one of {', '.join(self) or 'none'}")


class Fields(Named[NDArray[Any]]):
    """Also gives a complex field psi, which is stored as psi_re and psi_im."""

    def __missing__(self, key: object) -> NDArray[Any]:
        if f"{key}_re" in self and f"{key}_im" in self:
            return np.asarray(self[f"{key}_re"] + 1j * self[f"{key}_im"])
        return super().__missing__(key)


def _with_arrays(value: Any) -> Any:
    """Lists of numbers become arrays, with NaN for null."""
    if isinstance(value, dict):
        return Named({key: _with_arrays(entry) for key, entry in value.items()})
    if not isinstance(value, list):
        return value
    if value and isinstance(value[0], dict):
        return [_with_arrays(entry) for entry in value]
    return np.array(value, dtype=float)


class RunData:
    """What figures and data frames read of a run."""

    name: str
    status: str
    error: float | None
    """In time alone, against the reference. None without one, or if the run diverged."""
    iterations: int | None
    timing: dict[str, Any]
    warnings: list[str]

    def __init__(self, data: dict[str, Any]) -> None:
        self.data = data

    def __getattr__(self, key: str) -> Any:
        try:
            return vars(self)["data"][key]
        except KeyError:
            raise AttributeError(f"a run has no {key!r}") from None

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.data})

    @property
    def speedup(self) -> dict[str, float | None]:
        """Each kind of speedup, or None where it was not found. Quote "net", with `error`."""
        return Named(self.data.get("speedup") or {})

    @functools.cached_property
    def axes(self) -> dict[str, NDArray[np.float64]]:
        """The grid points, in the order of a field's indices: (y, x) in two dimensions."""
        recorded = (self.data.get("record") or {}).get("axes") or {}
        axes = {name: np.array(points, dtype=float) for name, points in recorded.items()} or {
            axis["name"]: axis["origin"] + axis["period"] * np.arange(axis["points"])
            / axis["points"] for axis in self.data.get("grid") or []}
        return Named(reversed(axes.items()))

    @functools.cached_property
    def final_state(self) -> dict[str, NDArray[Any]]:
        """Each field on the grid; in an ODE, one value. NaN if the run diverged."""
        return Fields({name: self._on_grid(np.array(values, dtype=float))
                       for name, values in (self.data.get("final_state") or {}).items()})

    @functools.cached_property
    def history(self) -> dict[str, NDArray[Any]]:
        """Errors and updates, with an entry for each iteration from 0. Empty in a serial run."""
        rows = self.data.get("history") or []
        return Named({key: np.array([np.nan if row[key] is None else row[key] for row in rows])
                      for key in (rows[0] if rows else ("iteration", "error_vs_fine",
                                                        "error_vs_reference", "update"))})

    @functools.cached_property
    def record(self) -> dict[str, Any]:
        """What the descriptor asked to record. A field's first index is that of "time"."""
        record: dict[str, Any] = _with_arrays(self.data.get("record") or {})
        if "fields" in record:
            record["fields"] = Fields({name: self._on_grid(values)
                                       for name, values in record["fields"].items()})
        return record

    def _on_grid(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        shape = tuple(map(len, self.axes.values()))
        if not shape:
            return values
        return values.reshape(values.shape[:-1] + shape if values.size else (0, *shape))
