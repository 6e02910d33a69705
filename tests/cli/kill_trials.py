"""Kills runs at random moments, resumes them on 1 to 3 ranks, and compares the bits.

    APINT=build/apint python3 tests/cli/kill_trials.py 100
"""

import json
import os
import pathlib
import random
import signal
import subprocess
import sys
import tempfile
import time

from examples import descriptor, parareal, serial
from support import ENVIRONMENT, command, repeatable


def workload():
    """A second or so of work, with every stage that a checkpoint can fall in."""
    fine = {"method": "strang", "step": 1e-4}
    record = {"every": 10, "probes": [{"field": "h", "wavenumber": 1}], "netcdf": True}
    given = descriptor(
        parareal("pipelined", slices=60, fine=fine, tolerance=1e-5, iterations=9),
        serial("serial", slices=200, solver=fine, record=record),
        parareal("bulk", slices=40, fine=fine, schedule="bulk", record=record),
        parareal("graded", slices=30, lanes=True, fine={**fine, "step": [1e-3, 2e-4]}),
        parareal("nested", slices=2, slice_length=0.4, fine={
            "method": "parareal", "slices": 8, "iterations": 2, "coarse": {"method": "strang"},
            "fine": fine}),
        serial("stiff", slices=20, problem={"hyperviscosity": 1}), epsilon=0.02, grid_points=32)
    given["runs"][2]["coarse"]["averaging"].update(evaluation="quadrature", ranks=2)
    return given


def family(pid):
    """A process and its descendants. Launchers put ranks in process groups of their own."""
    members = [pid]
    for listing in pathlib.Path(f"/proc/{pid}/task").glob("*/children"):
        try:
            for child in listing.read_text().split():
                members += family(int(child))
        except OSError:
            pass
    return members


def start(folder, ranks):
    return subprocess.Popen(
        command("run", "../descriptor.json", "--out", ".", "--checkpoint", "saved",
                "--checkpoint-interval", 0, ranks=ranks),
        cwd=folder, env={**ENVIRONMENT, "TMPDIR": str(folder),
                         "OMPI_MCA_btl_vader_backing_directory": str(folder)},
        stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def outcome(folder):
    files = [path.read_bytes() for path in sorted(folder.glob("*.nc"))]
    if len(files) != 2:
        raise AssertionError(f"expected 2 NetCDF files, found {len(files)}")
    return repeatable(json.loads((folder / "test.json").read_text())), files


def run_trials(root, kills, seed):
    """Returns the messages that said from where a run went on."""
    dice = random.Random(seed)
    (root / "descriptor.json").write_text(json.dumps(workload()))
    (root / "unbroken").mkdir()
    began = time.monotonic()
    subprocess.run(command("run", "../descriptor.json", "--out", "."), cwd=root / "unbroken",
                   env=ENVIRONMENT, check=True, capture_output=True)
    seconds = time.monotonic() - began
    expected = outcome(root / "unbroken")

    resumptions = []
    while kills > 0:
        folder = pathlib.Path(tempfile.mkdtemp(dir=root))
        while True:
            ranks = dice.randint(1, 3)
            process = start(folder, ranks)
            try:
                launch = 0.3 if ranks > 1 else 0
                log = process.communicate(
                    timeout=launch + dice.uniform(0, seconds) if kills > 0 else 300)[1]
                if process.returncode != 0:
                    raise AssertionError(log)
            except subprocess.TimeoutExpired:
                if kills <= 0:
                    raise
                for pid in family(process.pid):
                    try:
                        os.kill(pid, signal.SIGKILL)
                    except ProcessLookupError:
                        pass
                log = process.communicate()[1]
                kills -= 1
            resumptions += [line for line in log.splitlines() if "resuming" in line]
            if process.returncode == 0:
                break
        if outcome(folder) != expected:
            raise AssertionError(f"other bits after: {resumptions[-3:]}")
    return resumptions


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
        lines = run_trials(pathlib.Path(scratch), count, seed=1)
        print(*lines, sep="\n")
        print(f"{count} kills, {len(lines)} resumptions from a checkpoint, all to the same bits")
