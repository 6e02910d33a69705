"""No error is understated, and no speedup overstated."""

import cmath
import math
import unittest

from examples import descriptor, parareal, serial
from support import ProgramTest

BREATHER = {"re": "(sqrt(0.9)*cos(x)-0.8*cosh(3))/(sqrt(0.9)*cos(x)-cosh(3))",
            "im": "-0.6*sinh(3)/(sqrt(0.9)*cos(x)-cosh(3))"}


def on(problem, *runs):
    return {**descriptor(*runs), "problem": problem}


class References(ProgramTest):
    def test_the_stated_accuracy_holds_for_an_unstable_wave(self):
        wave = {"type": "nls", "epsilon": 1, "grid_points": 15, "initial": "plane-wave"}
        for length, ranks in ((1.25, 1), (3.75, 2)):
            result = self.solve(on(
                wave, serial("twin", slices=16, slice_length=length,
                             solver={"method": "odeint", "tolerance": 1e-13}),
                serial(slices=16, slice_length=length, solver={"method": "etdrk4", "step": 1e-3})),
                ranks=ranks)
            (reference,), (twin, other) = result["references"], result["runs"]
            # The twin has the reference's solver. The exact solution is e^(ix) at all times.
            values = map(complex, twin["final_state"]["re"], twin["final_state"]["im"])
            off = max(abs(v - cmath.exp(2j * math.pi * j / 15)) for j, v in enumerate(values))
            self.assertGreater(off, 1e-10)
            self.assertLess(off + twin["error"], 10 * reference["accuracy"])
            self.assertLess(reference["accuracy"], 100 * off)
            self.assertEqual(reference["checked_until"], 16 * length)
        self.assertTrue(other["error_below_reference_accuracy"])
        self.assertIn("the error cannot be measured", self.last.stderr)

    def test_forcing_reaches_the_reference_the_runs_and_the_diagnostics(self):
        forced = {"type": "equation", "equations": {"u": "-u + cos(3*t)"}, "initial": {"u": 0.1},
                  "diagnostics": {"off": "u - (cos(3*t) + 3*sin(3*t))/10"}}
        fine = {"method": "etdrk4", "step": 0.002}
        runs = self.solve(on(forced, serial(slice_length=0.3, solver=fine),
                             parareal(iterations=8, coarse={"method": "strang"}, fine=fine)),
                          ranks=2)["runs"]
        for run in runs:
            self.assertLess(run["error"], 1e-10)
            off = run["record"]["diagnostics"]["off"]
            self.assertEqual(len(off), 9)
            self.assertLess(max(map(abs, off)), 1e-11)


class Warnings(ProgramTest):
    def test_a_solution_that_outgrows_its_grid(self):
        for points, warns in ((16, True), (128, False)):
            breather = {"type": "nls", "epsilon": 5, "grid_points": points, "initial": BREATHER}
            fine = {"method": "etdrk4", "step": 0.002}
            for run in self.solve(on(
                    breather, serial(slices=5, slice_length=1, solver=fine),
                    parareal(slices=5, slice_length=1, iterations=5, fine=fine,
                             coarse={"method": "etdrk4", "step": 0.05})), ranks=2)["runs"]:
                self.assertEqual(any("does not resolve" in text for text in run["warnings"]), warns)

    def test_the_papers_grid_is_not_warned_of_and_its_tail_is_its_error_in_space(self):
        def paper(points):
            return serial(str(points), slices=20, solver={"method": "etdrk4", "step": 0.002},
                          problem={"grid_points": points}, record={"fields": ["v1", "v2", "h"]})

        given = on({"type": "rsw1d", "epsilon": 1}, paper(64), paper(128), paper(32))
        run, finer, coarser = self.solve({**given, "reference": False})["runs"]
        self.assertEqual((run["warnings"], len(coarser["warnings"])), ([], 1))
        ours, theirs = (zip(*r["record"]["fields"].values()) for r in (run, finer))
        error = max(max(abs(a - b) for a, b in zip(sum(u, []), sum(v, [])[::2]))
                    / max(map(abs, sum(u, []))) for u, v in zip(ours, theirs))
        self.assertLess(abs(math.log(run["spectral_tail"] / error)), math.log(2))

    def test_the_speedup_of_a_wrong_answer(self):
        given = descriptor(parareal(slice_length=0.5, iterations=0,
                                    coarse={"method": "strang", "step": 0.25},
                                    fine={"method": "strang", "step": 4e-4}), epsilon=0.01)
        run, = self.solve(given)["runs"]
        self.assertGreater(run["error"], 0.1)
        self.assertEqual(run["speedup"]["error"], run["error"])
        self.assertIn("those of a wrong answer", self.last.stderr)
        for skipped in (["reference"], ["reference", "serial_fine"]):
            self.solve({**given, **dict.fromkeys(skipped, False)})
            self.assertIn("those of a wrong answer", self.last.stderr)


class Measures(ProgramTest):
    def test_the_net_speedup_counts_both_set_ups(self):
        run, = self.solve({**descriptor(parareal()), "best_serial": True, "repeats": 1})["runs"]
        timing, speedup = run["timing"], run["speedup"]
        best = timing["best_serial"]["seconds"] + timing["best_serial"]["setup"]
        self.assertAlmostEqual(speedup["net"], best / (timing["wall"] + timing["setup"]))
        self.assertAlmostEqual(speedup["net_model"],
                               best / (timing["fastest_wall"] + timing["setup"]))
        self.assertIn(speedup["net_model_ranks"], range(1, 9))

    def test_an_average_is_the_best_serial_method_where_waves_are_very_fast(self):
        given = descriptor(parareal(slices=16, slice_length=0.25, iterations=0,
                                    coarse={"method": "hmm", "averaging": {"window": 0.05}},
                                    fine={"method": "strang", "step": 2e-5}),
                           epsilon=2e-4, grid_points=8, initial={"h": "0.5*cos(x)"})
        run, = self.solve({**given, "best_serial": True})["runs"]
        best = run["timing"]["best_serial"]
        self.assertLessEqual(best["error"], run["error"])
        self.assertGreater(best["window"], 0)

    def test_the_mean_error_is_that_of_andrews_and_wingate(self):
        record = {"fields": ["v1", "v2", "h"]}
        rough = {"method": "strang", "step": 0.05}
        exact, *runs = self.solve(descriptor(
            serial("exact", solver={"method": "odeint", "tolerance": 1e-13}, record=record),
            serial(solver=rough, mean_error=True, record=record),
            parareal(iterations=1, mean_error=True, record=record)), ranks=2)["runs"]
        self.assertNotIn("mean_error", exact)
        for run in runs:
            ours, theirs = run["record"]["fields"], exact["record"]["fields"]
            errors = [math.hypot(*(sum(abs(a - b) for a, b in zip(ours[f][n], theirs[f][n]))
                                   for f in ours)) for n in range(8)]
            self.assertAlmostEqual(run["mean_error"] / (sum(errors) / 8), 1, places=6)


if __name__ == "__main__":
    unittest.main()
