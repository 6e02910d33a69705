"""Errors, statuses and warnings that do not depend on the units or on the size of the numbers."""

import json
import math
import random
import unittest

import numpy as np

from examples import descriptor, parareal, serial
from rescaling import rescaled
from support import ROOT, ProgramTest


def case(name, **keys):
    return {"name": name, **json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text()),
            **keys}


def ode(equations, initial, *runs, **keys):
    return {"name": "ode", "best_serial": False, "runs": list(runs), **keys,
            "problem": {"type": "equation", "equations": equations, "initial": initial}}


def over(duration, slices, **solver):
    return serial(solver["method"], slices=slices, slice_length=duration / slices, solver=solver)


def shortened(name):
    """A bundled equation over its first slices, with an error well above the reference's."""
    given = json.loads((ROOT / "experiments" / f"{name}.json").read_text())
    run = given["runs"][0]
    run.pop("tolerance", None)
    if "duration" in run:
        run["slice_length"] = run.pop("duration") / run["slices"]
    run.update(slices=6, **({"iterations": 2} if "coarse" in run else {}))
    return {"name": name, "best_serial": False, "problem": given["problem"], "runs": [run]}


class Rescaling(ProgramTest):
    def compare(self, given, count, seed):
        original = self.solve(given)
        given = {**given, "runs": original["descriptor"]["runs"]}
        before, = original["runs"]
        names = list(given["problem"]["equations"])
        rng = random.Random(seed)
        for trial in range(count):
            time, length, size = (rng.choice((1e-8, 1e8)) for _ in range(3))
            one_field = trial % 2 == 1 and len(names) > 1
            fields = dict.fromkeys([rng.choice(names)] if one_field else names, size)
            with self.subTest(problem=given["name"], time=time, length=length, fields=fields):
                after, = self.solve(rescaled(given, time, length, fields))["runs"]
                self.assertEqual(after["status"], before["status"])
                for name, values in before["final_state"].items():
                    found = np.array(after["final_state"][name]) / fields.get(name, 1)
                    self.assertLess(abs(found - values).max(), 1e-8 * np.abs(values).max())
                    self.assertAlmostEqual(
                        after["field_errors"][name] / before["field_errors"][name], 1, delta=1e-2)
                if not one_field:
                    self.assertAlmostEqual(after["error"] / before["error"], 1, delta=1e-3)
                    self.assertEqual(len(after["warnings"]), len(before["warnings"]))

    def test_the_bundled_equations(self):
        for seed, name in enumerate(
                ("boussinesq", "brusselator", "fput", "kuramoto-sivashinsky", "topography")):
            self.compare(shortened(name), 4, seed)

    def test_a_small_field_and_a_pulse(self):
        self.compare(case("14-small-field"), 8, 1)
        self.compare(case("03-pulse", runs=[over(2, 1, method="etdrk4", step=0.01)]), 4, 2)

    def test_a_small_field_with_a_fast_motion_of_its_own(self):
        equations = {"p": "-p", "v": "30*sin(w)", "w": "-30*sin(v)"}
        given = ode(equations, {"p": 1, "v": 1, "w": 0}, over(1, 2, method="rk4", step=0.005))
        before, = self.solve(given)["runs"]
        after, = self.solve(rescaled(given, fields={"v": 1e-16, "w": 1e-16}))["runs"]
        self.assertAlmostEqual(after["field_errors"]["v"] / before["field_errors"]["v"], 1, 2)

    def test_stiffness_and_divergence_do_not_depend_on_the_unit_of_time(self):
        given = ode({"u": "-1e5*(u - v^2)", "v": "-v"}, {"u": 1, "v": 1},
                    over(1, 4, method="etdrk4", step=0.05), over(1, 40, method="rk4", step=0.025))
        found = [self.solve(rescaled(given, time, fields={"u": size, "v": size}))
                 for time, size in ((1, 1), (1e8, 1e-8), (1e-8, 1e8))]
        for result in found:
            self.assertEqual(result["references"][0]["method"], "etdrk4")
            stable, unstable = result["runs"]
            self.assertAlmostEqual(stable["error"] / found[0]["runs"][0]["error"], 1, places=3)
            self.assertEqual(unstable["divergence"]["slice"],
                             found[0]["runs"][1]["divergence"]["slice"])


class Sizes(ProgramTest):
    def test_a_large_value_is_no_divergence(self):
        for reference in (True, False):
            run, = self.solve(case("08-source", reference=reference))["runs"]
            self.assertAlmostEqual(run["final_state"]["n"][0] / (1e10 * (1 - 1 / math.e)), 1, 12)
        run, = self.solve(ode({"u": "t*u"}, {"u": 1}, over(15, 3, method="rk4", step=1e-3)))["runs"]
        self.assertAlmostEqual(run["final_state"]["u"][0] / math.exp(112.5), 1, places=6)
        self.assertLess(run["error"], 1e-6)

    def test_a_solution_may_pass_through_zero(self):
        run, = self.solve(case("09-zero-crossing"))["runs"]
        self.assertLess(run["error"], 1e-7)
        self.assertEqual(run["warnings"], [])
        given = ode({"u": "-sin(t)"}, {"u": 1},
                    parareal(slices=8, slice_length=math.pi / 4, iterations=1,
                             coarse={"method": "rk4"}, fine={"method": "rk4", "step": 0.01}))
        run, = self.solve(given, ranks=2)["runs"]
        self.assertLess(run["error"], 1e-7)
        self.assertLess(run["history"][0]["error_vs_fine"], 1)
        self.assertLess(run["history"][1]["update"], 1)

    def test_a_small_field_has_an_error_of_its_own(self):
        run, = self.solve(case("14-small-field"))["runs"]
        self.assertLess(run["error"], 1e-6)
        self.assertGreater(run["field_errors"]["v"], 0.1)
        self.assertIn("v is off by", run["warnings"][0])

    def test_a_field_that_is_zero_but_for_rounding_has_none(self):
        equations = {"u": "-u*dx(u) + 0.1*dx(u,2)", "noise": "sin(u)^2 + cos(u)^2 - 1",
                     "zero": "-zero"}
        given = ode(equations, {"u": "sin(x)"}, over(1, 4, method="etdrk4", step=0.1))
        given["problem"].update(domain={"x": "2*pi"}, grid_points=32)
        run, = self.solve(given)["runs"]
        self.assertGreater(run["field_errors"].pop("u"), 0)
        self.assertEqual(run["field_errors"], {"noise": None, "zero": None})
        self.assertEqual(run["warnings"], [])


class Pulses(ProgramTest):
    def test_the_reference_sees_what_a_run_sees(self):
        run, = self.solve(case("03-pulse"))["runs"]
        self.assertAlmostEqual(run["final_state"]["u"][0], 0.3113746, places=7)
        self.assertLess(run["error"], 1e-8)

    def test_odeint_sees_a_pulse_of_any_shape(self):
        pulses = {"20*exp(-((t - 1.3)/0.01)^2)": 0.2 * math.sqrt(math.pi),
                  "1e3*exp(-((t - 1)/3e-4)^2)": 0.3 * math.sqrt(math.pi),
                  "(t > 0.7)*(t < 0.703)*100 + cos(pi*t)": 0.3,
                  "w*max(0, 1 - abs(t - 0.37)/1e-3)*1e3": 2}
        for pulse, area in pulses.items():
            given = ode({"u": pulse, "w": "100*(2 - w)"}, {"u": 1}, over(2, 1, method="odeint"))
            run, = self.solve(given)["runs"]
            self.assertAlmostEqual(run["final_state"]["u"][0], 1 + area, places=6, msg=pulse)
            self.assertLess(run["error"], 1e-6)

    def test_a_wave_or_a_kink_is_no_pulse(self):
        for forcing in ("cos(7*t)", "abs(t - 5)", "t > 3.3"):
            given = ode({"u": f"-u + ({forcing})"}, {"u": 1},
                        over(10, 4, method="odeint", tolerance=1e-4), reference=False)
            run, = self.solve(given)["runs"]
            self.assertLess(run["nonlinear_evaluations"]["total"], 1000, forcing)


class Remedies(ProgramTest):
    def warning(self, given):
        run, = self.solve(given)["runs"]
        self.assertEqual(run["status"], "diverged")
        said = self.last.stdout + self.last.stderr
        self.assertEqual(" ".join(said.split()).count(run["warnings"][-1]), 1)
        return run["warnings"][-1]

    def test_each_cause_has_its_own(self):
        blowing_up = ode({"u": "u^2"}, {"u": 1}, over(2, 8, method="rk4", step=1e-3))
        self.assertIn("the equation itself", self.warning(blowing_up))
        rough = {"method": "rk4", "step": 0.1}
        self.assertIn("the step is too long for rk4",
                      self.warning(descriptor(serial(slices=20, solver=rough))))
        self.assertIn("the coarse step is too long",
                      self.warning(descriptor(parareal(slices=20, coarse=rough))))
        short = {"method": "hmm", "averaging": {"window": 0.01, "samples": 4}}
        self.assertIn("window", self.warning(descriptor(
            parareal(slices=40, slice_length=4, iterations=3, coarse=short), epsilon=0.01)))

    def test_a_grid_that_fails_first_is_named(self):
        given = ode({"u": "u^2 + 0.001*dx(u,2)"}, {"u": "exp(3*cos(x) - 3)"},
                    over(1.5, 30, method="etdrk4", step=1e-3))
        given["problem"].update(domain={"x": "2*pi"}, grid_points=16)
        self.assertIn("use more grid_points", self.warning(given))


if __name__ == "__main__":
    unittest.main()
