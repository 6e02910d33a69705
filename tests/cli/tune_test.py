"""apint tune: what it writes must run, and reach what it says."""

import json
import unittest
from typing import Any

from support import ProgramTest

Json = dict[str, Any]

UNTUNED: Json = {
    "name": "waves",
    "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16, "initial": {"h": "cos(x)"}},
    "best_serial": False,
    "runs": [{"name": "p", "type": "parareal", "slices": 40, "slice_length": 0.2, "iterations": 3,
              "coarse": {"method": "hmm"}, "fine": {"method": "strang", "step": 0.0002}}],
}


class Tuning(ProgramTest):
    def tune(self, *arguments: object, untuned: Json = UNTUNED) -> tuple[Json, Json]:
        """The tuned descriptor, and the entry of its run, from the two commands typed in turn."""
        self.tuning = self.apint("tune", self.write(untuned), "--seconds", 1.5, *arguments)
        path = self.folder / "apint-results" / "waves-tuned.json"
        tuned = json.loads(path.read_text())
        self.apint("run", path)
        self.assertEqual(json.loads(path.read_text()), tuned)
        run, = json.loads(path.with_name("waves-tuned-result.json").read_text())["runs"]
        self.assertAlmostEqual(run["duration"], 8)
        self.assertEqual("serial run would be faster" in self.tuning.stdout,
                         tuned["tuning"]["serial_is_faster"])
        return tuned, run

    def test_it_finds_a_run_that_converges_to_the_same_fine_solution(self) -> None:
        tuned, run = self.tune("--ranks", 40, "--error", 1e-7, "--without", "lanes")
        self.assertGreater(run["iterations"], 0)
        self.assertEqual(run["history"][-1]["error_vs_fine"], tuned["tuning"]["error"])
        self.assertLessEqual(tuned["tuning"]["error"], 1e-7)
        self.assertFalse(tuned["runs"][0]["lanes"])
        steps = tuned["runs"][0]["fine"]["step"]
        self.assertEqual(steps[-1] if isinstance(steps, list) else steps, 0.0002)

    def test_against_the_reference_it_drops_needless_fine_steps(self) -> None:
        tuned, run = self.tune("--ranks", 40, "--error", 1e-5, "--against", "reference",
                               "--without", "averaging,grading")
        self.assertEqual(run["error"], tuned["tuning"]["error"])
        self.assertLessEqual(run["error"], 1e-5)
        self.assertGreater(tuned["runs"][0]["fine"]["step"], 0.0004)
        self.assertNotIn("averaging", tuned["runs"][0]["coarse"])

    def test_a_goal_out_of_reach_leaves_the_fine_solver_alone(self) -> None:
        fine = {"method": "strang", "step": 0.01}
        nested = {"method": "parareal", "slices": 2, "iterations": 2,
                  "coarse": {"method": "strang"}, "fine": {**fine, "step": [0.02, 0.01]}}
        untuned = {**UNTUNED, "runs": [{**UNTUNED["runs"][0], "fine": nested}]}
        tuned, run = self.tune("--ranks", 1, "--error", 1e-30, "--without", "lanes",
                               untuned=untuned)
        self.assertTrue(tuned["tuning"]["serial_is_faster"])
        self.assertEqual(run["history"][-1]["error_vs_fine"], 0)
        self.assertEqual(tuned["runs"][0]["fine"], fine)

    def test_bad_options_are_named(self) -> None:
        for option in ("--against", "--without"):
            done = self.apint("tune", "eps-1", "--ranks", 2, "--error", 1, option, "x", status=2)
            self.assertIn(option, done.stderr)


if __name__ == "__main__":
    unittest.main()
