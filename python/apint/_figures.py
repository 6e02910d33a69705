"""Results on a Matplotlib axis, and in a notebook."""

from __future__ import annotations

import base64
import html
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from . import _core
from ._errors import InputError
from ._run_data import RunData

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _axis(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot
    return matplotlib.pyplot.subplots()[1]


def _literal(text: str) -> str:
    """Matplotlib reads dollars as mathematics, and hides a label that starts with a low line."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")


def _label(run: RunData, name: str) -> str:
    return _literal(f"{name}, t ≤ {run.duration:g}" + (", diverged" * (run.status == "diverged")))


def plot_errors(name: str, runs: Sequence[RunData], ax: Axes | None, against: str | None) -> Axes:
    iterated = [run for run in runs if len(run.history["iteration"])]
    if against not in (None, "iteration", "time"):
        raise InputError(f"against: expected 'iteration' or 'time', found {against!r}")
    if against == "iteration" and not iterated:
        raise InputError(f"{name} has no parareal run")
    if iterated and against != "time":
        ax = _plot_convergence(iterated, _axis(ax))
    else:
        measured = [run for run in runs if run.error is not None]
        if not measured:
            raise InputError(f"{name} has no run with an error; plot a run's field instead")
        ax = _plot_work(measured, _axis(ax))
    ax.set_title(_literal(name))
    ax.legend(fontsize="small")
    return ax


def _plot_convergence(runs: list[RunData], ax: Axes) -> Axes:
    key, title = next(
        ((key, title) for key, title in [("error_vs_fine", "error against the fine solution"),
                                         ("error_vs_reference", "error against the reference")]
         if any(np.isfinite(run.history[key]).any() for run in runs)), ("update", "update"))
    for run in runs:
        ax.plot(run.history["iteration"], run.history[key], "o-", label=_label(run, run.name))
    ax.set_yscale("log", nonpositive="mask")
    ax.set(xlabel="iteration", ylabel=title)
    ax.locator_params(axis="x", integer=True)
    return ax


def _plot_work(runs: list[RunData], ax: Axes) -> Axes:
    """A curve for each sweep. A marker is hollow where the reference cannot tell the error."""
    groups: dict[str, list[RunData]] = {}
    for run in runs:
        groups.setdefault(_label(run, run.data.get("group") or run.name), []).append(run)
    for label, group in groups.items():
        points = np.array([(run.timing["wall"], run.error) for run in group], dtype=float)
        (line,) = ax.loglog(*points.T, "o-", label=label)
        unsure = [bool(run.data.get("error_below_reference_accuracy")) for run in group]
        if any(unsure):
            ax.loglog(*points[unsure].T, "o", color=line.get_color(), markerfacecolor="white")
    ax.set(xlabel="wall time without set-up (s)", ylabel="error against the reference")
    return ax


def plot_field(run: RunData, ax: Axes | None, field: str | None) -> Axes:
    over_time = dict(run.record.get("diagnostics", {}))
    if not run.axes:
        over_time.update(run.record.get("fields", {}))
    known = [*run.final_state, *(name for name in over_time if name not in run.final_state)]
    if not known:
        raise InputError(f"the result keeps no final state of {run.name}")
    field = known[0] if field is None else field
    if field not in known:
        raise InputError(f"field: expected one of {', '.join(known)}, found {field!r}")
    ax = _axis(ax)
    name = _literal(field)
    if field in over_time:
        ax.plot(run.record["time"], over_time[field], label=_literal(run.name))
        ax.set(xlabel="t", ylabel=name)
        return ax
    values = run.final_state[field]
    if len(run.axes) == 2:
        (y_name, y), (x_name, x) = run.axes.items()
        ax.figure.colorbar(ax.pcolormesh(x, y, values, shading="nearest"), ax=ax, label=name)
        ax.set(xlabel=x_name, ylabel=y_name)
    else:
        x_name, x = next(iter(run.axes.items()), ("point", np.arange(len(values), dtype=float)))
        ax.plot(x, values, "-" if len(values) > 1 else "o", label=_literal(run.name))
        ax.set(xlabel=x_name, ylabel=name)
    ax.set_title(f"t = {run.duration:g}")
    return ax


def notebook_page(result_json: str) -> str:
    """The summary, the figures if gnuplot is there, and the other tables folded away."""
    tables, figures = _core.display(result_json)
    pictures = "".join(
        f'<figure><img src="data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}" '
        f'style="background:white" alt=""><figcaption>{html.escape(caption)}</figcaption></figure>'
        for svg, caption in figures)
    return (f"<div>{''.join(tables[:1])}{pictures}"
            f"<details><summary>All tables</summary>{''.join(tables[1:])}</details></div>")
