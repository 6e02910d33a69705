"""The commands of `apint`, as functions."""

from __future__ import annotations

import json
import os
import threading
import warnings
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any, Literal

from . import _core
from ._arguments import Path, Source, path_of, settings_of, source_of
from ._errors import ApintWarning, InputError, amount, whole_number, wrong_type
from ._outcomes import Comparison, Estimate, Tuned
from ._progress import Listener, Progress
from ._ranks import gather, together
from ._results import Result

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm

# FFTW's planner serves one thread at a time, and runs side by side would spoil each other's times.
_ONE_AT_A_TIME = threading.RLock()


def run(descriptor: Source, set: Mapping[str, Any] | None = None, *,
        comm: Intracomm | None = None, out: Path = ".", checkpoint: Path | None = None,
        checkpoint_interval: float = 5, progress: Progress = True) -> Result:
    """Runs an experiment. All ranks call this, and all get the result.

    `descriptor` is a bundled name, a path, a dict, or a result to run again. `set` changes its keys
    as `--set` does. `out` is the folder for any NetCDF files; the result itself is not written.
    With `checkpoint`, progress is saved in that folder, also on Ctrl-C, and resumed from it.
    `progress` may be False, or a function of the task and the share of it that is done.

    >>> result = apint.run("eps-1", set={"best_serial": False})
    >>> run = result.runs["hmm"]
    >>> run.status, run.final_state["h"].shape
    ('ok', (64,))
    """
    handle = gather(comm)
    with together(handle):
        source, settings = source_of("descriptor", descriptor), settings_of(set)
        folder = path_of("out", out)
        saved = None if checkpoint is None else path_of("checkpoint", checkpoint)
        interval = amount("checkpoint_interval", checkpoint_interval)
        listener = Listener(progress)
    with _ONE_AT_A_TIME, together(handle), listener:
        return Result(_core.run(source, settings, folder, saved, interval, handle, listener))


def check(descriptor: Source, set: Mapping[str, Any] | None = None, *, ranks: int = 1,
          ranks_per_node: int = 1) -> Estimate:
    """Validates a descriptor, and estimates its time and memory on so many ranks.

    >>> apint.check("eps-1", ranks=4).seconds < 600
    True
    >>> apint.check("eps-1", set={"problem.epsilon": -1})
    Traceback (most recent call last):
    apint.InputError: ...problem.epsilon...
    """
    with _ONE_AT_A_TIME:
        numbers, text = _core.check(
            source_of("descriptor", descriptor), settings_of(set), whole_number("ranks", ranks, 1),
            whole_number("ranks_per_node", ranks_per_node, 1))
    found = json.loads(numbers)
    for warning in found.pop("warnings"):
        warnings.warn(warning, ApintWarning, stacklevel=2)
    return Estimate(**found, text=text)


def tune(descriptor: Source, set: Mapping[str, Any] | None = None, *, ranks: int, error: float,
         against: Literal["fine", "reference"] = "fine", run: str = "",
         seconds: float | None = None, without: Collection[str] = (),
         progress: Progress = True) -> Tuned:
    """Searches, in this process, for parameters that reach `error` soonest on so many `ranks`.

    The error is taken `against` the fine solution or the reference. `run` names the run to tune, by
    default the first parareal run, and `seconds` limits the search. `without` leaves any of
    "averaging", "grading" and "lanes" out of it.

    >>> tuned = apint.tune("eps-1", ranks=4, error=1e-2, seconds=2)
    >>> apint.run(tuned).name
    'eps-1-tuned'
    """
    if against not in ("fine", "reference"):
        raise InputError(f"against: expected 'fine' or 'reference', found {against!r}")
    if not isinstance(run, str):
        raise wrong_type("run", "the name of a run", run)
    left_out = {without} if isinstance(without, str) else {*without}
    if not left_out <= {"averaging", "grading", "lanes"}:
        raise InputError(f"without: expected 'averaging', 'grading' or 'lanes', found {without!r}")
    with _ONE_AT_A_TIME, Listener(progress) as listener:
        tuned, text = _core.tune(
            source_of("descriptor", descriptor), settings_of(set), run,
            whole_number("ranks", ranks, 1), amount("error", error, positive=True),
            against == "reference",
            None if seconds is None else amount("seconds", seconds, positive=True), left_out,
            listener)
    return Tuned(json.loads(tuned), text)


def load(source: Source) -> Result | dict[str, Any]:
    """Reads a result. For a descriptor or a bundled name, returns a dict to change and run.

    >>> apint.load("eps-1")["problem"]["type"]
    'rsw1d'
    >>> apint.load(result.save("folder")).runs["hmm"].error == result.runs["hmm"].error
    True
    """
    argument = source_of("source", source)
    if result := _result_in(argument):
        return result
    with _ONE_AT_A_TIME:
        descriptor: dict[str, Any] = json.loads(_core.descriptor_text(argument))
    return descriptor


def compare(baseline: Source, new: Source, *, deterministic: bool = False,
            error_tolerance: float | None = None, error_floor: float | None = None,
            state_tolerance: float | None = None, count_tolerance: float | None = None,
            cost_tolerance: float | None = None,
            seconds_tolerance: float | None = None) -> Comparison:
    """Judges a result against a baseline, with the options of `apint compare`.

    Each is a result, its path or its dict. A descriptor or a bundled name is run first. Two
    folders of results are compared by name.

    >>> apint.compare(result, result, deterministic=True).passed
    True
    """
    given = {"error_tolerance": error_tolerance, "error_floor": error_floor,
             "state_tolerance": state_tolerance, "count_tolerance": count_tolerance,
             "cost_tolerance": cost_tolerance, "seconds_tolerance": seconds_tolerance}
    tolerances = {name: amount(name, value) for name, value in given.items() if value is not None}
    if deterministic and seconds_tolerance is not None:
        raise InputError("seconds_tolerance cannot be used with deterministic=True")
    sides = [source_of("baseline", baseline), source_of("new", new)]
    if not any(map(os.path.isdir, sides)):
        sides = [(_result_in(side) or run(source)).json.encode()
                 for side, source in zip(sides, (baseline, new))]
    elif any(side.startswith(b"{") for side in sides):
        raise InputError("a folder can be compared only with a path; save the result first")
    verdicts, text = _core.compare(sides[0], sides[1], bool(deterministic), tolerances)
    found = json.loads(verdicts)
    return Comparison(found["passed"], found["findings"], text)


def _result_in(argument: bytes) -> Result | None:
    text = _core.result_text(argument)
    return None if text is None else Result(text)
