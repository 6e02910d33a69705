"""The keys of "type": "equation", against equations whose solutions are known."""

import cmath
import json
import math
import unittest

import jsonschema
import numpy

from support import ROOT, ProgramTest

HEAT = {"domain": {"x": ["-L", "L"]}, "grid_points": 8, "parameters": {"L": 2, "nu": "1/L"},
        "definitions": {"k": "pi/L"}, "equations": {"u": "nu*dx(u,2)"},
        "initial": {"u": "sin(k*x)"}}
WAVE = {"domain": {"x": "2*pi"}, "grid_points": 8, "complex": ["psi"],
        "equations": {"psi": "i*dx(psi,2) + 2*i*abs2(psi)*psi"}, "initial": {"psi": "exp(i*x)"}}
FALL = {"parameters": {"g": 3}, "equations": {"x": "y", "y": "-g", "z": 0.5},
        "initial": {"x": 1, "y": "g/2"}}


def serial(name: str = "s", **keys: object) -> dict:
    return {"name": name, "type": "serial", "slices": 4, "duration": 1,
            "solver": {"method": "etdrk4", "step": 0.002}, **keys}


def descriptor(problem: dict, *runs: dict, **keys: object) -> dict:
    return {"name": "text", "reference": False, "problem": {"type": "equation", **problem},
            "runs": list(runs or [serial()]), **keys}


def heat(nu: float, half: float = 2) -> numpy.ndarray:
    x = numpy.linspace(-half, half, 8, endpoint=False)
    return math.exp(-nu * (math.pi / half)**2) * numpy.sin(math.pi * x / half)


class EquationKeys(ProgramTest):
    schema = jsonschema.Draft7Validator(
        json.loads((ROOT / "schemas" / "descriptor.schema.json").read_text()))

    def finals(self, given: dict, *arguments: str) -> list[dict]:
        """The final state of each run. The result must rerun as the same descriptor."""
        self.schema.validate(given)
        self.result = self.solve(given, *arguments)
        self.warnings = self.last.stderr
        self.schema.validate(self.result["descriptor"])
        self.assertEqual(json.dumps(self.solve(self.result["descriptor"])["descriptor"]),
                         json.dumps(self.result["descriptor"]))
        return [run["final_state"] for run in self.result["runs"]]

    def assert_close(self, values: list, expected: list) -> None:
        numpy.testing.assert_allclose(values, expected, rtol=0, atol=1e-9)

    def test_an_ode(self) -> None:
        final, = self.finals(descriptor(FALL))
        self.assertEqual(list(final), ["x", "y", "z"])
        self.assert_close(list(final.values()), [[1], [-1.5], [0.5]])

    def test_settings_reach_parameters_and_what_follows_from_them(self) -> None:
        final, = self.finals(descriptor(HEAT), "--set", "problem.parameters.L=4")
        self.assert_close(final["u"], heat(0.25, 4))
        self.assertNotIn("warning", self.warnings)

    def test_sweeps_and_runs_replace_one_parameter_and_keep_the_others(self) -> None:
        given = descriptor(
            HEAT, serial(sweep={"problem.parameters.nu": [0.1, 0.2]}),
            serial("own", problem={"parameters": {"nu": 0.3, "a": 1}, "definitions": {"b": "a"}}),
            serial("shared"))
        finals = self.finals(given)
        self.assert_close([final["u"] for final in finals],
                          [heat(nu) for nu in (0.1, 0.2, 0.3, 0.5)])

    def test_a_sweep_over_one_equation_keeps_the_others(self) -> None:
        finals = self.finals(descriptor(FALL, sweep={"problem.equations.z": ["g", "2*t"],
                                                     "problem.initial.z": [1]}))
        self.assert_close([final["x"] + final["z"] for final in finals], [[1, 4], [1, 2]])

    def test_runs_on_different_equations_do_not_mix(self) -> None:
        given = descriptor({}, serial("a", problem=WAVE), serial("b", problem=HEAT),
                           serial("c", problem=FALL))
        self.assertEqual([list(final) for final in self.finals(given)],
                         [["psi_re", "psi_im"], ["u"], ["x", "y", "z"]])

    def test_every_way_to_give_a_complex_field(self) -> None:
        psi = numpy.exp(2j * math.pi * numpy.arange(8) / 8)
        numpy.savetxt(self.folder / "psi.txt", psi, header="psi")
        for initial in ({"psi": "exp(i*x)"}, {"psi_re": "cos(x)", "psi_im": psi.imag.tolist()},
                        "psi.txt"):
            with self.subTest(initial):
                run = serial(record={"fields": ["psi"]})
                final, = self.finals(descriptor({**WAVE, "initial": initial}, run))
                self.assert_close(final["psi_re"] + 1j * numpy.array(final["psi_im"]),
                                  psi * cmath.exp(1j))
                self.assertEqual(list(self.result["runs"][0]["record"]["fields"]), list(final))

    def test_a_table_goes_to_the_points_of_the_interval(self) -> None:
        rows = [f"{x},{math.sin(math.pi * x / 2)}" for x in numpy.linspace(0, 4, 9)]
        (self.folder / "u.csv").write_text("\n".join(["x,u", *rows]))
        final, = self.finals(descriptor({**HEAT, "initial": "u.csv"}))
        self.assert_close(final["u"], heat(0.5))

    def test_diagnostics_are_recorded_unasked(self) -> None:
        self.finals(descriptor({**HEAT, "diagnostics": {"energy": "mean(u^2)"}}))
        self.assert_close(self.result["runs"][0]["record"]["diagnostics"]["energy"],
                          [math.exp(-(math.pi / 2)**2 * j / 4) / 2 for j in range(5)])

    def test_check_says_what_it_understood(self) -> None:
        problem = {"epsilon": 0.01, "domain": {"x": "2*pi"}, "grid_points": 9,
                   "equations": {"u": "-dx(u)/epsilon - u*dx(u)"}}
        shown = self.apint("check", self.write(descriptor(problem))).stdout
        self.assertRegex(
            shown, r"(?s)linear part.*u: .*dx\(u\).*frequencies: 100 to 400.*N, of degree 2")

    def test_a_misspelt_parameter_gets_a_warning(self) -> None:
        done = self.apint("check", self.write(descriptor(HEAT)), "--set", "problem.parameters.mu=1")
        self.assertIn("the parameter mu is in no formula", done.stderr)

    def test_faults_have_a_place_and_a_cause(self) -> None:
        path = self.write(descriptor(HEAT))
        triads = 'runs.s.solver.averaging={"window": 1, "evaluation": "triads"}'
        self.apint("check", path, "--set", triads, "--set", "problem.equations.u=u*dx(u)+u")
        for settings, pattern in (
                (["problem.equations.u=nu*dx(v)"], r"json:\d+: problem.equations.u: at column 7"),
                (["problem.equations.u=[1]"], "equations.u: expected a formula"),
                (["problem.equations=null"], "equations: is missing"),
                (["problem.equations=u"], "equations: expected an object"),
                (["problem.definitions.k=2*k"], "definitions.k: .*defined by itself"),
                (["problem.parameters.L=nu"], "parameters.L: cannot read"),
                (["problem.parameters.u=1"], "already a parameter"),
                (["problem.domain.x=[1,0]"], "domain.x: expected a start and a larger end"),
                (["problem.domain.x=[1,2,3]"], "domain.x: expected a start and an end"),
                (["problem.domain.z=[0,1]"], "domain.z: is not a known key"),
                (["problem.domain=null"], 'grid_points: needs a "domain"'),
                (["problem.domain.y=1", "problem.grid_points=5000"], "points over all axes"),
                (['problem.complex=["v"]'], 'complex: "v" has no equation'),
                (['problem.complex=["u"]', "problem.initial.u_im=0"], "whole or by its two parts"),
                (["problem.initial.u=1/x"], "initial.u: .*not finite at x = 0"),
                (["problem.initial.u=i"], "initial.u: .*imaginary part"),
                (["problem.initial=sin(x)"], "initial: expected a CSV file or an object"),
                (["problem.diagnostics.e=u"], "diagnostics.e: .*varies in space"),
                (["problem.equations.time=1", "runs.s.record.netcdf=true"], "rename the field"),
                ([triads, "problem.equations.u=u^3"], "triads need a quadratic"),
                ([triads, "problem.equations.u=u^2+t"], "does not depend on t")):
            with self.subTest(settings):
                arguments = [word for setting in settings for word in ("--set", setting)]
                self.assertRegex(self.apint("check", path, *arguments, status=2).stderr, pattern)


if __name__ == "__main__":
    unittest.main()
