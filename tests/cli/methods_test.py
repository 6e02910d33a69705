"""The integrators and the mean correction, as a descriptor reaches them."""

import json
import unittest
from typing import Any

from support import ProgramTest

FORCED_WATER = {
    "type": "equation", "epsilon": 0.05, "domain": {"x": ["-pi", "pi"]}, "grid_points": 16,
    "equations": {"u": "-dx(h)/epsilon - u*dx(u) + 0.01*dx(u,2)",
                  "h": "-dx(u)/epsilon - dx((h - 0.2*cos(4*x))*u) + sin(x)*cos(20*t)"},
    "initial": {"h": "exp(cos(x))/3"}}
FIXED_STEPS = ["strang", "oifs", "etd1", "etdrk2", "etdrk4", "krogstad", "hochbruck-ostermann",
               "luan-ostermann", "imex-ars443", "euler", "midpoint", "rk4"]


def corrected(epsilon: float, step: float) -> dict[str, Any]:
    averaging = {"window": 0.01, "mean_correction": {"window": 0.1}}
    return {"name": "corrected", "reference": False,
            "problem": {"type": "rsw1d", "epsilon": epsilon, "grid_points": 32},
            "runs": [{"name": "run", "type": "serial", "slices": 200, "slice_length": step,
                      "solver": {"method": "rk4", "averaging": averaging}}]}


class Methods(ProgramTest):
    def test_the_errors_of_andrews_and_wingate(self) -> None:
        self.apint("run", "andrews-wingate", "--out", "out")
        result = json.loads((self.folder / "out" / "andrews-wingate.json").read_text())
        errors = {run["name"]: run["mean_error"] for run in result["runs"]}
        published = {claim["terms"][0]["runs"]: claim["value"]
                     for claim in result["descriptor"]["claims"]}
        self.assertEqual(len(published), 12)
        for name, value in published.items():
            self.assertLess(abs(errors[name] / value - 1), 2e-4, name)

    def test_each_lane_of_a_forced_problem_has_its_own_time(self) -> None:
        runs = self.solve({
            "name": "forced", "reference": False, "serial_fine": False, "problem": FORCED_WATER,
            "runs": [{"name": method, "type": "parareal", "slices": 10, "slice_length": 0.02,
                      "iterations": 2, "coarse": {"method": method, "step": 0.005},
                      "fine": {"method": method, "step": 0.001},
                      "sweep": {"lanes": [False, True]}} for method in FIXED_STEPS]})["runs"]
        for alone, in_lanes in zip(runs[::2], runs[1::2]):
            with self.subTest(method=alone["group"]):
                self.assertGreater(in_lanes["solvers"]["fine"]["lanes"], 1)
                pairs = zip(alone["final_state"]["h"], in_lanes["final_state"]["h"])
                self.assertLess(max(abs(a - b) for a, b in pairs), 1e-13)

    def test_a_correction_that_does_not_settle_at_the_start_is_refused(self) -> None:
        done = self.apint("run", self.write(corrected(30, 0.01)), "--out", "out", status=2)
        self.assertIn("does not settle on the initial state", done.stderr)

    def test_a_correction_that_stops_settling_is_a_divergence(self) -> None:
        run = self.solve(corrected(0.05, 0.02))["runs"][0]
        self.assertEqual(run["status"], "diverged")
        self.assertIn("mean correction", " ".join(run["warnings"]))


if __name__ == "__main__":
    unittest.main()
