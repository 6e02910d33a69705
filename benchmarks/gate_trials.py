"""Measures how reliable `apint compare` is: false alarms on reruns, and seeded regressions caught.

The part "costs" counts both for errors, iterations and ratios of costs, on an idle machine and with
one core kept busy. The part "net" counts them for the net speedup, and also how often its interval
holds the median of the reruns. The exit status is 1 if a target is missed.
"""

import argparse
import contextlib
import json
import os
import pathlib
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from typing import Any

Result = dict[str, Any]

SLICE = 0.3
FINE_STEP = 0.002
ITERATIONS = 8
DESCRIPTOR = {
    "name": "trial", "best_serial": False,
    "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 64},
    "runs": [
        {"name": evaluation, "type": "parareal", "slices": 12, "slice_length": SLICE,
         "iterations": ITERATIONS, "fine": {"method": "strang", "step": FINE_STEP},
         "coarse": {"method": "hmm",
                    "averaging": {"window": 0.5, "samples": 10, "evaluation": evaluation}}}
        for evaluation in ("quadrature", "triads")],
}

# What is really run, and the quantity that must show it. Two steps in a slice double the coarse
# solver's work. The error is that of the fine solver, which has order 2.
SEEDS = {
    "coarse solver twice as slow": (f"coarse.step={SLICE / 2}", "coarse_slice / fine_step"),
    "one more iteration": (f"iterations={ITERATIONS + 1}", "iterations"),
    "error ten times larger": (f"fine.step={FINE_STEP * 10 ** 0.5}", "error"),
}


# Both numbers of iterations reach the fine solver's error, so the serial method is the same.
NET_ITERATIONS = 4
SLOWER_ITERATIONS = 6
NET_DESCRIPTOR = {
    "name": "trial",
    "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 64},
    "runs": [{"name": "net", "type": "parareal", "slices": 200, "slice_length": 0.1,
              "iterations": NET_ITERATIONS, "fine": {"method": "strang", "step": 0.0005},
              "coarse": {"method": "oifs", "step": 0.025}}],
}


class Gate:
    def __init__(self, apint: str, launcher: list[str], folder: pathlib.Path,
                 descriptor: dict[str, Any]) -> None:
        self.apint, self.launcher, self.folder = apint, launcher, folder
        (folder / "descriptor.json").write_text(json.dumps(descriptor))
        self.baseline = self.solve()
        (folder / "baseline.json").write_text(json.dumps(self.baseline))
        self.names = [run["name"] for run in self.baseline["runs"]]
        self.cost_changes: list[float] = []

    def solve(self, *options: str) -> Result:
        command = [*self.launcher, self.apint, "run", "descriptor.json", "--out", ".", *options]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True)
        result: Result = json.loads((self.folder / "trial.json").read_text())
        return result

    def regressions(self, result: Result) -> set[tuple[str, str]]:
        (self.folder / "new.json").write_text(json.dumps(result))
        command = [self.apint, "compare", "baseline.json", "new.json", "--json", "v.json"]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        if done.returncode not in (0, 1):
            sys.exit(done.stderr)
        findings = json.loads((self.folder / "v.json").read_text())["findings"]
        self.cost_changes += [entry["change"] for entry in findings if " / " in entry["quantity"]]
        return {(entry["run"], entry["quantity"])
                for entry in findings if entry["verdict"] == "regression"}

    def catches(self, setting: str, quantity: str) -> bool:
        """The gate sees the baseline's descriptor, and of a slower solver nothing but its times."""
        seeded = self.solve(*(f"--set=runs.{name}.{setting}" for name in self.names))
        seeded["descriptor"] = self.baseline["descriptor"]
        if setting.startswith("coarse"):
            seeded["runs"] = [{**old, "timing": new["timing"]}
                              for old, new in zip(self.baseline["runs"], seeded["runs"])]
        return {(name, quantity) for name in self.names} <= self.regressions(seeded)


@contextlib.contextmanager
def busy_core() -> Iterator[None]:
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as spinner:
        try:
            yield
        finally:
            spinner.kill()


def cost_trials(gate: Gate, condition: str, reruns: int, repeats: int) -> bool:
    gate.cost_changes.clear()
    alarms = [found for _ in range(reruns) if (found := gate.regressions(gate.solve()))]
    print(f"{condition}: {len(alarms)} false alarms in {reruns} reruns; ratios of costs moved by "
          f"{min(gate.cost_changes):+.0%} to {max(gate.cost_changes):+.0%}", *alarms, flush=True)
    misses = 0
    for name, seed in SEEDS.items():
        caught = sum(gate.catches(*seed) for _ in range(repeats))
        print(f"{condition}: {name}: caught {caught} of {repeats} times", flush=True)
        misses += repeats - caught
    return not alarms and misses == 0


def parareal_seconds(results: list[Result]) -> float:
    return statistics.median(float(seconds) for result in results
                             for seconds in result["runs"][0]["timing"]["repeats"]["parareal"])


def net_trials(gate: Gate, count: int) -> bool:
    """The slow runs make more iterations, of which the gate sees nothing but times and speedups."""
    (baseline,) = gate.baseline["runs"]
    reruns, slow_runs = [], []
    for _ in range(count):
        reruns.append(gate.solve())
        (slow,) = gate.solve(f"--set=runs.net.iterations={SLOWER_ITERATIONS}")["runs"]
        speedup = {**baseline["speedup"],
                   **{key: slow["speedup"][key] for key in ("net", "net_interval")}}
        slow_runs.append({**gate.baseline,
                          "runs": [{**baseline, "timing": slow["timing"], "speedup": speedup}]})
    speedups = [result["runs"][0]["speedup"] for result in reruns]
    nets = [speedup["net"] for speedup in speedups]
    median = statistics.median(nets)
    intervals = [speedup["net_interval"] for speedup in speedups if speedup["net_interval"]]
    held = sum(low <= median <= high for low, high in intervals)
    alarms = [found for result in reruns if (found := gate.regressions(result))]
    caught = sum(("net", "speedup.net") in gate.regressions(result) for result in slow_runs)
    slowdown = parareal_seconds(slow_runs) / parareal_seconds(reruns)
    print(f"net: median {median:.3g}, from {min(nets):.3g} to {max(nets):.3g}, measured at an "
          f"error of {baseline['error']:.1e}; {len(intervals)} of {count} reruns have an interval")
    print(f"net: the interval holds the median in {held} of {count} reruns")
    print(f"net: {len(alarms)} false alarms in {count} reruns", *alarms)
    print(f"net: caught {caught} of {count} runs, {slowdown:.2f} times as slow", flush=True)
    return held >= 0.8 * count and len(alarms) <= 0.05 * count and caught >= 0.9 * count


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("apint", nargs="?", default="build/apint")
    parser.add_argument("--only", choices=["costs", "net"])
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--reruns", type=int, default=20)
    parser.add_argument("--repeats", type=int, default=5, help="of each seeded regression")
    arguments = parser.parse_args()
    for name in ("ALLOW_RUN_AS_ROOT", "ALLOW_RUN_AS_ROOT_CONFIRM", "MCA_rmaps_base_oversubscribe"):
        os.environ.setdefault("OMPI_" + name, "1")
    launcher = [os.environ.get("MPIEXEC", "mpiexec"), "-n", str(arguments.ranks)]
    met = []
    with tempfile.TemporaryDirectory() as folder:
        place = (os.path.abspath(arguments.apint), launcher if arguments.ranks > 1 else [],
                 pathlib.Path(folder))
        if arguments.only != "costs":
            met.append(net_trials(Gate(*place, NET_DESCRIPTOR), arguments.reruns))
        if arguments.only != "net":
            gate = Gate(*place, DESCRIPTOR)
            met.append(cost_trials(gate, "idle", arguments.reruns, arguments.repeats))
            with busy_core():
                met.append(cost_trials(gate, "one core busy", arguments.reruns, arguments.repeats))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
