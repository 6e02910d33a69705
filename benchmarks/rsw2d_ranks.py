#!/usr/bin/env python3
"""Usage: benchmarks/rsw2d_ranks.py build/apint

Measures rsw2d at 128² on one and two ranks: the time of the fine phase, and the peak memory of a
rank, also as the average's samples grow. Needs two idle cores.
"""

import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile

# Runs a command as one rank, and prints its peak memory in kB.
WRAPPER = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, close_fds=False, check=True)
sys.stdout.write(f"{resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss}\\n")"""


def measure(program: str, ranks: int, slices: int, steps: int, coarse: dict) -> tuple[float, float]:
    """The seconds of the fine phase, and the megabytes of the largest rank."""
    descriptor = {
        "name": "ranks", "reference": False, "serial_fine": False,
        "problem": {"type": "rsw2d", "epsilon": 0.1, "grid_points": 128},
        "runs": [{"name": "run", "type": "parareal", "slices": slices, "slice_length": 0.01,
                  "iterations": 1, "schedule": "bulk", "coarse": coarse,
                  "fine": {"method": "strang", "step": 0.01 / steps}}]}
    environment = dict(os.environ, OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
                       OMPI_MCA_rmaps_base_oversubscribe="1")
    with tempfile.TemporaryDirectory() as name:
        folder = pathlib.Path(name)
        (folder / "in.json").write_text(json.dumps(descriptor))
        done = subprocess.run(
            [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(ranks), sys.executable, "-c", WRAPPER,
             program, "run", "in.json", "--out", "."],
            cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        timing = json.loads((folder / "ranks.json").read_text())["runs"][0]["timing"]
    return timing["fine"], max(map(int, done.stdout.split())) / 1024


def main(program: str) -> None:
    strang = {"method": "strang"}
    ratios = [measure(program, 1, 16, 40, strang)[0] / measure(program, 2, 16, 40, strang)[0]
              for _ in range(3)]
    print(f"fine phase, 2 ranks against 1: {statistics.median(ratios):.2f} times as fast")
    for ranks in (1, 2):
        print(f"200 slices on {ranks} rank(s): {measure(program, ranks, 200, 1, strang)[1]:.0f} MB")
    for samples in (30, 300):
        hmm = {"method": "hmm", "averaging": {"window": 0.01, "samples": samples}}
        print(f"an average of {samples} samples: {measure(program, 1, 1, 1, hmm)[1]:.0f} MB")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(os.path.abspath(sys.argv[1]))
