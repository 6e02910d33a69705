"""A result file as objects with NumPy arrays."""

from __future__ import annotations

import json
import os
import pathlib
import uuid
from typing import TYPE_CHECKING, Any

from . import _core, _figures, _frames
from ._errors import InputError
from ._run_data import Named, RunData

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes


class Run(RunData):
    """One run of a result. Each key that it has in the file is an attribute; `data` has them all.

    >>> run = result.runs["hmm"]
    >>> errors = run.history["error_vs_fine"]
    >>> bool(errors[-1] < errors[0]), run.timing["ranks"]
    (True, 1)
    """

    def to_pandas(self) -> pandas.DataFrame:
        """The history, with a row for each iteration."""
        return _frames.history_frame(self)

    def to_xarray(self) -> xarray.Dataset:
        """The recorded fields, or else the final state, with diagnostics and the history."""
        return _frames.run_dataset(self)

    def plot(self, ax: Axes | None = None, field: str | None = None) -> Axes:
        """Draws a field at the end, or an ODE's record, or a diagnostic. Returns the axis.

        >>> result.runs["hmm"].plot(field="h").get_xlabel()
        'x'
        """
        return _figures.plot_field(self, ax, field)

    def _net_text(self, net: float) -> str:
        """As the summary gives it: with its interval, or with the number of samples."""
        samples = len((self.timing.get("repeats") or {}).get("parareal", []))
        return _core.net_text(net, max(samples, 1), self.data["speedup"].get("net_interval"))

    def __repr__(self) -> str:
        text = f"<apint.Run {self.name!r}: {self.status}"
        if self.error is not None:
            text += f", error {self.error:.3g}"
            if self.data.get("error_below_reference_accuracy"):
                text += " (below the reference's accuracy)"
            if (net := self.speedup.get("net")) is not None:
                text += f", net speedup {self._net_text(net)} on {self.timing['ranks']} rank(s)"
        return text + ">"


class Result:
    """What `run` found. Printing it gives the summary of `apint run`.

    >>> result
    <apint.Result 'eps-1': ... runs (hmm, ...)>
    >>> result.to_pandas().loc["hmm", "status"]
    'ok'
    """

    def __init__(self, text: str) -> None:
        self.json = text
        """The text of the result file."""
        self.data: dict[str, Any] = json.loads(text)
        self.name: str = self.data["name"]
        self.descriptor: dict[str, Any] = self.data["descriptor"]
        self.provenance: dict[str, Any] = self.data["provenance"]
        self.references: list[dict[str, Any]] = self.data["references"]
        self.runs: dict[str, Run] = Named({run["name"]: Run(run) for run in self.data["runs"]})

    def save(self, folder: str | os.PathLike[str] = "apint-results") -> pathlib.Path:
        """Writes folder/<name>.json, and returns its path. Any number of ranks may call this."""
        if pathlib.Path(self.name).name != self.name:
            raise InputError(f"name: {self.name!r} cannot name a file")
        path = pathlib.Path(folder, f"{self.name}.json")
        if path.is_file() and b'"descriptor"' not in path.read_bytes():
            raise InputError(f"{path} is not a result, and would be lost; save elsewhere")
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            draft.write_bytes(self.json.encode())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
        return path

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each run, and a column such as "speedup.net" for each single value."""
        return _frames.runs_frame(self.runs)

    def to_xarray(self) -> xarray.Dataset:
        """The same values along "run", and the histories along "run" and "iteration"."""
        return _frames.result_dataset(self.name, self.runs)

    def plot(self, ax: Axes | None = None, against: str | None = None) -> Axes:
        """Draws errors against "iteration" or wall "time", and returns the axis.

        By default that is the iteration, if there is a parareal run.

        >>> result.plot().get_yscale()
        'log'
        """
        return _figures.plot_errors(self.name, list(self.runs.values()), ax, against)

    def __str__(self) -> str:
        return _core.summary(self.json).strip()

    def __repr__(self) -> str:
        names = [*list(self.runs)[:3], *(["..."] if len(self.runs) > 3 else [])]
        return f"<apint.Result {self.name!r}: {len(self.runs)} runs ({', '.join(names)})>"

    def _repr_html_(self) -> str:
        return _figures.notebook_page(self.json)
