"""Results in the types of pandas and xarray, which are imported only here and only on demand."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from ._run_data import RunData

if TYPE_CHECKING:
    import pandas
    import xarray


def _single_values(data: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from _single_values(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            yield prefix + key, math.nan if value is None else value


def runs_frame(runs: Mapping[str, RunData]) -> pandas.DataFrame:
    import pandas
    rows = [dict(_single_values(run.data)) for run in runs.values()]
    return pandas.DataFrame(rows).set_index("name").rename_axis("run")


def history_frame(run: RunData) -> pandas.DataFrame:
    import pandas
    return pandas.DataFrame(run.history).set_index("iteration")


def result_dataset(result_name: str, runs: Mapping[str, RunData]) -> xarray.Dataset:
    import pandas
    dataset: xarray.Dataset = runs_frame(runs).to_xarray()
    histories = {name: history_frame(run).astype(float) for name, run in runs.items()
                 if len(run.history["iteration"])}
    if histories:
        dataset = dataset.merge(pandas.concat(histories, names=["run"]).to_xarray(), join="left")
    return dataset.assign_attrs(name=result_name)


def _free_name(name: str, taken: set[str]) -> str:
    while name in taken:
        name += "_"
    return name


def run_dataset(run: RunData) -> xarray.Dataset:
    import xarray
    recorded = run.record.get("fields")
    fields = recorded or run.final_state
    diagnostics = run.record.get("diagnostics", {})
    taken = {*fields, *diagnostics, *run.axes}
    time, iteration, point = (_free_name(name, taken) for name in ("time", "iteration", "point"))
    leading = (time,) if recorded else ()
    variables: dict[str, Any] = {}
    for name, values in fields.items():
        if run.axes:
            variables[name] = ((*leading, *run.axes), values)
        elif values.shape[-1] <= 1:  # An ODE.
            variables[name] = (leading, values.reshape((-1,) if recorded else ()))
        else:  # A result that does not give its grid.
            variables[name] = ((*leading, point), values)
    coordinates = dict(run.axes)
    if "time" in run.record:
        coordinates[time] = run.record["time"]
    over_time = [(name, (time, values)) for name, values in diagnostics.items()]
    over_iterations = [(iteration if name == "iteration" else name, (iteration, values))
                       for name, values in run.history.items() if len(values)]
    for name, variable in [*over_time, *over_iterations]:
        taken = {*variables, *coordinates}
        label = _free_name(f"{name}_by_{variable[0]}", taken) if name in taken else name
        variables[label] = variable
    attributes = {key: run.data[key] for key in ("name", "status", "epsilon", "duration", "error")
                  if run.data.get(key) is not None}
    return xarray.Dataset(variables, coordinates, attributes)
