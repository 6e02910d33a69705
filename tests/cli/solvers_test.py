"""Graded solvers, lanes and more levels, as a result shows them."""

import unittest

from examples import descriptor, parareal, serial
from support import ProgramTest

STRANG = {"method": "strang"}


class Solvers(ProgramTest):
    def test_the_counts_and_the_models_of_a_graded_solver(self):
        graded = {"coarse": STRANG, "fine": {**STRANG, "step": [0.02, 0.01, 0.004]}}
        run, exact, loose, fine = self.solve(descriptor(
            parareal("run", iterations=4, **graded), parareal("exact", iterations=99, **graded),
            parareal("loose", iterations=9, tolerance=10, **graded),
            serial(solver={**STRANG, "step": 0.004})))["runs"]
        solver = run["solvers"]["fine"]
        self.assertEqual([(g["steps_per_slice"], g["solves"]) for g in solver["grades"]],
                         [(5, 8), (10, 8), (25, 8 + 7)])
        self.assertEqual((solver["steps_per_slice"], solver["solves"]), (25, 31))
        self.assertEqual(run["nonlinear_evaluations"]["fine"], 2 * (5 * 8 + 10 * 8 + 25 * 15))
        self.assertEqual(run["fine_error"], fine["error"])
        self.assertAlmostEqual(run["speedup"]["paper_model"], 8 * 25 / (4 * (25 + 8 + 1) + 8))
        step, sweep = (run["timing"]["costs"][key] for key in ("fine_step", "coarse_slice"))
        self.assertAlmostEqual(run["speedup"]["pipelined_model"],
                               8 * 25 * step / ((8 + 4) * sweep + (5 + 10 + 25 + 25) * step))
        self.assertEqual((exact["iterations"], exact["final_state"]), (10, fine["final_state"]))
        self.assertEqual(loose["iterations"], 3)

    def test_lanes_change_no_count_and_say_when_they_cannot_serve(self):
        plain, lanes, adaptive = self.solve(descriptor(
            parareal("plain", slices=11), parareal("lanes", slices=11, lanes=True),
            parareal("adaptive", lanes=True, fine={"method": "odeint"})))["runs"]
        self.assertEqual(lanes["nonlinear_evaluations"], plain["nonlinear_evaluations"])
        self.assertAlmostEqual(lanes["error"], plain["error"], places=12)
        refusals = [[note for note in run["notes"] if note.startswith("lanes are not used: ")]
                    for run in (plain, lanes, adaptive)]
        self.assertNotIn("lanes", plain["solvers"]["fine"])
        self.assertEqual(refusals[0], [])
        # Narrow vector units gain nothing from lanes.
        self.assertEqual(len(refusals[1]), lanes["solvers"]["fine"]["lanes"] == 1)
        self.assertIn("chooses its steps", refusals[2][0])
        self.assertEqual(adaptive["solvers"]["fine"]["lanes"], 1)

    def test_the_counts_cover_all_levels_and_the_serial_solver_is_the_innermost(self):
        inner = {"method": "parareal", "slices": 4, "iterations": 1, "coarse": STRANG,
                 "fine": {**STRANG, "step": 0.005}}
        given = descriptor(parareal(iterations=1, coarse=STRANG, fine=inner),
                           serial("fine", solver=inner["fine"]), serial("nested", solver=inner))
        run, fine, nested = self.solve({**given, "best_serial": True})["runs"]
        # Two coarse sweeps, the second without its first slice, and four solves of five steps.
        each = 2 * (4 + 3 + 4 * 5)
        self.assertEqual(run["nonlinear_evaluations"]["fine"], 8 * each)
        self.assertEqual(nested["nonlinear_evaluations"]["total"], 8 * each)
        self.assertEqual(run["solvers"]["fine"]["steps_per_slice"], 20)
        self.assertEqual(run["fine_error"], fine["error"])
        self.assertGreater(run["speedup"]["net_model"], 0)


if __name__ == "__main__":
    unittest.main()
