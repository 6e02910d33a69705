#!/usr/bin/env python3
"""Usage: benchmarks/whole_runs.py build/apint

Measures what only whole runs show: two ranks against one, peak memory, and growth with the size of
the problem. Each ratio is the median of three pairs of runs. Needs two idle cores.
"""

import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import Any, NamedTuple

Json = dict[str, Any]

# Runs a command as one rank, and prints its peak memory in kB.
WRAPPER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, close_fds=False, check=True)
sys.stdout.write(f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}\\n")"""

ENVIRONMENT = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                   OMPI_MCA_rmaps_base_oversubscribe="1")


class Measured(NamedTuple):
    timing: Json  # Of the first run.
    megabytes: float  # Of the largest rank.


def measure(descriptor: Json, ranks: int) -> Measured:
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "in.json").write_text(json.dumps({**descriptor, "name": "out"}))
        done = subprocess.run(
            [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(ranks), sys.executable, "-c", WRAPPER,
             os.path.abspath(sys.argv[1]), "run", "in.json", "--out", "."],
            cwd=folder, env=ENVIRONMENT, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        timing = json.loads((folder / "out.json").read_text())["runs"][0]["timing"]
    return Measured(timing, max(map(int, done.stdout.split())) / 1024)


def compare(label: str, phase: str, first: tuple[Json, int], second: tuple[Json, int]) -> None:
    pairs = [(measure(*first), measure(*second)) for _ in range(3)]
    ratio = statistics.median(a.timing[phase] / b.timing[phase] for a, b in pairs)
    print(f"{label}: {ratio:.2f} times the {phase} time; "
          f"{pairs[0][0].megabytes:.0f} MB against {pairs[0][1].megabytes:.0f} MB", flush=True)


def parareal(slices: int, length: float, steps: int, coarse: Json, **problem: Any) -> Json:
    return {"reference": False, "serial_fine": False,
            "problem": {"type": "rsw1d", "epsilon": 0.01, **problem},
            "runs": [{"name": "run", "type": "parareal", "slices": slices, "slice_length": length,
                      "iterations": 1, "schedule": "bulk", "coarse": coarse,
                      "fine": {"method": "strang", "step": length / steps}}]}


def hmm(window: float, samples: int, ranks: int = 1) -> Json:
    return {"method": "hmm", "averaging": {"window": window, "samples": samples, "ranks": ranks,
                                           "evaluation": "quadrature"}}


def main() -> None:
    strang = {"method": "strang"}
    experiments = pathlib.Path(__file__).parents[1] / "experiments"
    paper = json.loads((experiments / "eps-1e-2.json").read_text())
    print(f"eps-1e-2 on 2 ranks: {measure({**paper, 'best_serial': False}, 2).megabytes:.0f} MB")
    paper.update(runs=paper["runs"][:1], reference=False, serial_fine=False)
    compare("eps-1e-2, 1 rank against 2", "fine", (paper, 1), (paper, 2))
    shared = parareal(50, 0.01, 1, hmm(1.5, 450, ranks=2), grid_points=1024)
    compare("the average at n = 1024, 1 rank against 2", "coarse", (shared, 1), (shared, 2))

    base = parareal(2000, 0.004, 10, strang, grid_points=256)
    for what, slices, grid in (("slices", 20000, 256), ("grid", 2000, 2560)):
        larger = parareal(slices, 0.004, 10, strang, grid_points=grid)
        compare(f"ten times the {what}", "wall", (larger, 1), (base, 1))
    tiny, usual = (parareal(100, 10, 5000, strang, hyperviscosity=0.05, initial={"h": field})
                   for field in ("1e-300*sin(x)", "1e-3*sin(x)"))
    compare("modes that decay past the subnormal numbers", "wall", (tiny, 1), (usual, 1))

    square = {"type": "rsw2d", "epsilon": 0.1, "grid_points": 128}
    plane = parareal(16, 0.01, 40, strang, **square)
    compare("rsw2d at 128², 1 rank against 2", "fine", (plane, 1), (plane, 2))
    for ranks in (1, 2):
        megabytes = measure(parareal(200, 0.01, 1, strang, **square), ranks).megabytes
        print(f"rsw2d, 200 slices on {ranks} rank(s): {megabytes:.0f} MB")
    for samples in (30, 300):
        megabytes = measure(parareal(1, 0.01, 1, hmm(0.01, samples), **square), 1).megabytes
        print(f"rsw2d, an average of {samples} samples: {megabytes:.0f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main()
