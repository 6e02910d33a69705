"""The simulated cluster against the schedule's arithmetic. Needs -DAPINT_BUILD_SIMULATION=ON."""

import json
import os
import subprocess
import unittest

import jsonschema

from support import ROOT, ProgramTest

SLICES, STEPS, ITERATIONS = 20, 100, 3
DESCRIPTOR = {
    "name": "small", "reference": False,
    "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16, "initial": {"h": "cos(x)/2"}},
    "runs": [{"name": "hmm", "type": "parareal", "slices": SLICES, "slice_length": 0.2,
              "iterations": ITERATIONS, "coarse": {"method": "hmm"},
              "fine": {"method": "strang", "step": 0.2 / STEPS}}],
}


class SimulationTest(ProgramTest):
    def simulate(self, result):
        return subprocess.run([os.environ["APINT_SCALING"], self.write(result), "scaling", "work"],
                              cwd=self.folder, capture_output=True, text=True)

    def test_charged_costs_give_the_pipelined_formula(self):
        result = self.solve(DESCRIPTOR)
        fine, coarse = 1.0, 0.25  # So long that messages and the driver's arithmetic vanish.
        timing = result["runs"][0]["timing"]
        timing["costs"].update(fine_step=fine / STEPS)
        timing["in_run"].update(fine_batch=[fine], coarse_slice=coarse)
        timing.update(serial_fine=2 * fine * SLICES, setup=1.0)
        timing["best_serial"] = {"method": "strang", "seconds": 4.0, "setup": 2.0}
        done = self.simulate(result)
        self.assertEqual(done.returncode, 0, done.stderr)
        scaling = json.loads((self.folder / "scaling" / "scaling.json").read_text())
        jsonschema.validate(scaling, json.loads((ROOT / "schemas/result.schema.json").read_text()))
        rows = scaling["runs"][0]["simulation"]["rows"]
        self.assertEqual([row["ranks"] for row in rows], [2, 8, SLICES])
        formula = fine * SLICES / (coarse * SLICES + ITERATIONS * (fine + coarse))
        self.assertAlmostEqual(rows[-1]["charged"] / formula, 1, delta=1e-3)
        for row in rows:
            self.assertAlmostEqual(row["charged"] / row["predicted"], 1, delta=1e-3)
            wall = fine * SLICES / row["charged"]
            self.assertAlmostEqual(row["net"], (4 + 2) / (wall + 1))
            self.assertLess(row["net_slow_messages"], row["net"])

    def test_grades_and_lanes_are_charged_for_each_batch(self):
        run = {**DESCRIPTOR["runs"][0], "lanes": True, "iterations": 2,
               "fine": {"method": "strang", "step": [0.4 / STEPS, 0.2 / STEPS]}}
        result = self.solve({**DESCRIPTOR, "runs": [run]})
        timing = result["runs"][0]["timing"]
        timing["costs"].update(fine_step=1 / STEPS)
        timing["in_run"].update(fine_batch=[3.0, 7.0], coarse_slice=0)
        timing["serial_fine"] = SLICES
        done = self.simulate(result)
        self.assertEqual(done.returncode, 0, done.stderr)
        scaling = json.loads((self.folder / "scaling" / "scaling.json").read_text())
        row = scaling["runs"][0]["simulation"]["rows"][-1]
        self.assertEqual(row["ranks"], -(-SLICES // timing["in_run"]["width"]))
        self.assertAlmostEqual(row["charged"], SLICES / (3 + 7), delta=0.01)

    def test_a_result_that_the_simulation_does_not_repeat_is_refused(self):
        result = self.solve(DESCRIPTOR)
        result["runs"][0]["final_state"]["h"][0] += 1e-12
        self.assertIn("does not give the bits", self.simulate(result).stderr)
        self.assertFalse((self.folder / "scaling" / "scaling.json").exists())


if __name__ == "__main__":
    unittest.main()
