"""Equations that are easy to misread, against their exact solutions."""

import json
import math
import unittest

import numpy as np
from numpy.testing import assert_allclose

from support import ROOT, ProgramTest

LINE = {"domain": {"x": "2*pi"}, "grid_points": 32}
PLANE = {"domain": {"x": "2*pi", "y": "2*pi"}, "grid_points": 8}


def case(name: str, **problem: object) -> dict:
    descriptor = json.loads((ROOT / "tests" / "cases" / f"{name}.json").read_text())
    descriptor["problem"].update(problem)
    return {"name": name, "reference": False, **descriptor}


def typed(equations: dict, initial: dict, duration: float = 1, method: str = "etdrk4",
          steps: int = 200, **problem: object) -> dict:
    return {"name": "typed", "reference": False,
            "problem": {"type": "equation", "equations": equations, "initial": initial, **problem},
            "runs": [{"name": "s", "type": "serial", "duration": duration, "slices": 1,
                      "solver": {"method": method, "step": duration / steps}}]}


class EquationTest(ProgramTest):
    def final(self, descriptor: dict, *arguments: str) -> dict:
        self.result = self.solve(descriptor, *arguments)
        return {name: np.squeeze(np.array(values, dtype=float))
                for name, values in self.result["runs"][0]["final_state"].items()}

    def checked(self, descriptor: dict, status: int = 0) -> str:
        """What `apint check` says, with its warnings or faults in `self.said`."""
        done = self.apint("check", self.write(descriptor), status=status)
        self.said = done.stderr
        return done.stdout

    def warnings(self, descriptor: dict) -> str:
        self.checked(descriptor)
        return self.said

    def refusal(self, descriptor: dict) -> str:
        self.checked(descriptor, status=2)
        return self.said


class LinearPart(EquationTest):
    def test_a_stiff_decay_chain(self) -> None:
        for rate in (1e3, 1e7, 1e8, 1e12, 1e20):
            final = self.final(case("01-decay-chain", parameters={"K": rate}))
            share = rate / (rate - 1)
            assert_allclose([final["b"] * rate, final["c"]],
                            [share / math.e, share * (1 - 1 / (rate - 1)) / math.e], rtol=1e-9)

    def test_a_slow_rate_beside_a_fast_one(self) -> None:
        for rate in (1e6, 1e12, 1e18):
            equations = {"a": f"-{rate}*(a - b/2)", "b": "a - b"}
            final = self.final(typed(equations, {"a": 0.5, "b": 1}))
            assert_allclose(final["b"], math.exp(-0.5), rtol=1 / rate + 1e-9)

    def test_a_slow_loss_from_a_fast_exchange(self) -> None:
        for rate in (1e9, 1e12 / 7, 1e18):
            equations = {"a": f"{rate}*(b - a) - a/3", "b": f"{rate}*(a - b)"}
            final = self.final(typed(equations, {"a": 1, "b": 1}))
            assert_allclose(final["b"], math.exp(-1 / 6), rtol=1e-8)

    def test_weakly_coupled_springs(self) -> None:
        for k in 10.0**np.arange(-16, -3):
            final = self.final(case("10-weak-springs", parameters={"k": k}))
            fast = math.sqrt(1 + 2 * k)
            beat = math.sin(5 * (fast + 1)) * math.sin(10 * k / (fast + 1))
            assert_allclose([final["x"], final["y"]], [math.cos(10) - beat, beat], rtol=1e-9)

    def test_the_units_of_time_and_of_one_field_change_no_error(self) -> None:
        def scaled(time: float, unit: float, damping: float) -> list[float]:
            equations = {"x": f"v/{unit * time}", "y": f"(x - y - y^3)/{time}",
                         "v": f"(-{unit}*(100*x + x^3) - {damping}*v)/{time}"}
            final = self.final(typed(equations, {"x": 1, "v": unit}, time, "strang", 20))
            return [final["x"], final["y"], final["v"] / unit]

        for damping in (0, 20):
            usual = scaled(1, 1, damping)
            for time, unit in ((1e8, 1), (1e-8, 1), (1, 1e8), (1, 1e-8), (1e8, 1e-8)):
                with self.subTest(time=time, unit=unit, damping=damping):
                    assert_allclose(scaled(time, unit, damping), usual, rtol=1e-8)


class Cancellation(EquationTest):
    def test_powers_of_a_small_difference(self) -> None:
        self.final(case("02-cooling"))
        etdrk4, strang = (run["final_state"]["T"][0] for run in self.result["runs"])
        assert_allclose(etdrk4, 300 + 3**-0.5, rtol=0, atol=1e-9)
        assert_allclose(strang, 300 + 3**-0.5, rtol=0, atol=1e-4)
        assert_allclose(self.final(case("02-cooling-quartic"))["T"], 1000 + 4**(-1 / 3), rtol=0,
                        atol=1e-8)

    def test_a_difference_that_becomes_small_later(self) -> None:
        final = self.final(typed({"T": "-(T - 300)^3"}, {"T": 400}, steps=100_000))
        assert_allclose(final["T"] - 300, (1e-4 + 2)**-0.5, rtol=1e-6)

    def test_a_small_difference_as_a_factor_and_under_a_derivative(self) -> None:
        for offset, rate in ((1e5, 1), (100, 0.125)):
            final = self.final(typed({"u": f"u*(p - {offset})", "p": "0"},
                                     {"u": 1, "p": offset + rate}))
            assert_allclose(final["u"], math.exp(rate), rtol=1e-9)
        with_offset, without = (
            self.final(typed({"T": f"dx((T - {c})^2*dx(T))/20"}, {"T": f"{c} + sin(x)"}, **LINE))
            ["T"] - c for c in (300, 0))
        assert_allclose(with_offset, without, atol=1e-9)

    def test_a_field_at_rest_gets_no_growth_from_an_offset(self) -> None:
        shown = self.checked(typed({"u": "u*(p - 1e5)", "p": "0"}, {"p": 1e5}))
        self.assertRegex(shown, r"exactly:\s+none")

    def test_the_same_on_a_grid_that_is_checked_on_a_coarser_one(self) -> None:
        final = self.final(typed({"T": "-(T - 300)^3"}, {"T": "301 + cos(x + y)/9"}, 0.1, steps=20,
                                 **{**PLANE, "grid_points": 72}))
        assert_allclose(final["T"][0] - 300, (0.81 + 0.2)**-0.5, rtol=1e-8)

    def test_products_that_do_not_cancel_give_up_their_linear_terms(self) -> None:
        shown = self.checked(typed({"x": "x*(1 - y)", "y": "y*(x - 1)", "u": "u*(1 - u)"},
                                   {"x": 2, "y": 1, "u": 1}, 5000))
        self.assertRegex(shown, r"exactly:\s+x: x\s+y: -y\s+u: u\n")

    def test_what_no_form_holds_is_refused(self) -> None:
        equations = {"a": "K*b - (K + 1/3)*a", "b": "K*a - K*b"}
        self.assertRegex(self.refusal(typed(equations, {"a": 1, "b": 1}, parameters={"K": 1e13})),
                         r"equations\.[ab]: .*differs from the formula as typed")

    def test_a_value_of_complex_type_has_complex_roots(self) -> None:
        assert_allclose(self.final(case("07-root"))["u"], 2)
        for formula, value in (("im(log(a + 0*i))", math.pi), ("im((a + 0*i)^1.5)", -8),
                               ("im(sqrt(i*i*4))", 2), ("im(sqrt(z*conj(z) - 5))", 2),
                               ("sqrt(5 - z*conj(z))", 2), ("abs(sqrt(conj(a + 0*i)))", 2)):
            final = self.final(typed({"u": formula, "a": "0", "z": "0"}, {"a": -4, "z": "i"},
                                     complex=["z"]))
            assert_allclose(final["u"], value, err_msg=formula)
        # Where a part is 0, it is the rounding of the other part.
        self.assertEqual(self.warnings(typed({"z": "sqrt(z - 4)"}, {}, complex=["z"],
                                             diagnostics={"d": "re(sqrt(re(z) - 9 + 0*i))"})), "")
        self.assertIn("as typed it is not finite",
                      self.refusal(typed({"u": "im(sqrt(a))", "a": "0"}, {"a": -4})))


class Grid(EquationTest):
    def test_forcing_and_coefficients_that_the_grid_cannot_hold(self) -> None:
        self.assertIn('does not resolve "sin(100*x)" in equations.u',
                      self.warnings(case("05-fine-forcing")))
        final = self.final(case("05-fine-forcing", grid_points=512))
        assert_allclose(final["u"].max(), 1e-4)
        self.assertNotIn("warning", self.last.stderr)
        for term in ("sin(20*x)", "1e-20*cos(48*x)", "u*cos(100*x)", "dx((5 + sin(32*x))*dx(u))",
                     "cos(40*x - t)", "cos(60*x + u)", "exp(-1e4*(x - 1)^2)",
                     "exp(-1e6*(t - 0.5)^2)*sin(90*x)"):
            self.assertIn("does not resolve",
                          self.warnings(typed({"u": f"lap(u) + {term}"}, {}, **LINE)), term)

    def test_an_operand_that_is_not_periodic_is_refused(self) -> None:
        self.assertIn('the operand "dx(psi)*(w + y)" is not periodic in y',
                      self.refusal(case("11-beta-flux")))
        self.assertIn('diagnostics.d: at column 6: the operand "x*u"', self.refusal(
            typed({"u": "0"}, {"u": "cos(x)"}, diagnostics={"d": "mean(dx(x*u))"}, **LINE)))

    def test_by_the_product_rule_it_gives_the_rossby_wave(self) -> None:
        final = self.final(case("11-beta-flux",
                                equations={"w": "dy(psi)*dx(w + y) - dx(psi)*dy(w + y)"}))
        x, y = np.meshgrid(*[np.arange(32) * math.pi / 16] * 2)
        assert_allclose(final["w"], 0.01 * np.cos(x + 2 * y + 1).ravel(), atol=1e-12)
        self.assertNotIn("warning", self.last.stderr)

    def test_a_coefficient_that_is_not_periodic_gets_a_warning(self) -> None:
        for term, axis in (("y*u", "y"), ("x", "x"), ("dx((1 + y/1e5)*u)", "y"),
                           ("dx((x > 1 ? 2 : 1)*dx(u))", "x"), ("inv_lap(u*exp(x))", "x")):
            self.assertIn(f"is not periodic in {axis}",
                          self.warnings(typed({"u": term}, {"u": "cos(x)"}, **PLANE)), term)

    def test_an_operand_too_deep_to_check_is_refused(self) -> None:
        self.assertIn("nested too deeply", self.refusal(
            typed({"u": "dx(sin(x)" + "*1" * 40_000 + ")"}, {}, **LINE)))

    def test_a_field_that_vanishes_at_the_ends_may_have_such_a_coefficient(self) -> None:
        final = self.final(typed({"p": "dx(x*p) + dx(p,2)"}, {"p": "exp(-x^2/2)"},
                                 domain={"x": [-10, 10]}, grid_points=64))
        assert_allclose(final["p"], np.exp(-np.linspace(-10, 10, 64, False)**2 / 2), atol=1e-9)

    def test_periodic_terms_get_no_warning(self) -> None:
        for term in ("sin(x + u)", "cos(x - t)*u", "u*dx(x + u)", "exp(-9*(x - pi)^2/4)",
                     "u*mean(x*u)", "abs(sin(x))^2*u"):
            self.assertEqual(self.warnings(typed({"u": term}, {"u": "cos(x)"}, **LINE)), "", term)

    def test_a_small_initial_field_is_judged_by_its_own_size(self) -> None:
        self.assertIn("does not resolve the initial fields", self.warnings(
            typed({"p": "0", "u": "0"}, {"p": 1e5, "u": "1e-3*sin(40*x)"}, **LINE)))


class Background(EquationTest):
    def test_the_whole_depth_needs_one_and_then_gives_the_same_numbers(self) -> None:
        self.assertRegex(self.warnings(case("12-depth")), r'set "background": \{"h": 1000\.2')
        short = ("--set", "runs.p.duration=8*day", "--set", "runs.p.slices=4", "--set",
                 'runs.p.record={"fields": ["h"]}')
        ocean = self.final(case("12-ocean", diagnostics={"mass": "mean(H + h)"}), *short)
        expected = self.result["runs"][0]
        self.assertNotIn("warning", self.last.stderr)
        depth = self.final(case("12-depth", background={"h": "H"}, diagnostics={"mass": "mean(h)"}),
                           *short)
        found = self.result["runs"][0]
        self.assertNotIn("warning", self.last.stderr)
        self.assertEqual(found["history"], expected["history"])
        self.assertEqual(found["record"]["diagnostics"], expected["record"]["diagnostics"])
        np.testing.assert_array_equal(depth["h"], ocean["h"] + 1000)
        np.testing.assert_array_equal(found["record"]["fields"]["h"][-1], depth["h"])

    def test_functions_are_linearised_about_it_and_the_solution_stays(self) -> None:
        gas = {"r": "-dx(r*u)", "u": "-u*dx(u) - dx(r^1.4)/r"}
        for initial in ({"r": "2 + cos(x)/100"}, {"r": [2] * 32, "u": "sin(x)/100"}):
            plain = self.final(typed(gas, initial, steps=1000, **LINE))
            about = typed(gas, initial, steps=1000, background={"r": 2}, **LINE)
            for name, values in self.final(about).items():
                assert_allclose(values, plain[name], rtol=0, atol=1e-11)
        self.assertIn(f"frequencies: {math.sqrt(1.4 * 2**0.4):.6g} to", self.checked(about))

    def test_it_belongs_to_a_field(self) -> None:
        self.assertIn("background.hh: is not a real field",
                      self.refusal(case("12-depth", background={"hh": 1})))


class Names(EquationTest):
    def rerun(self, *settings: str) -> dict:
        return self.final(self.result["descriptor"],
                          *[word for setting in settings for word in ("--set", setting)])

    def test_a_parameter_follows_another_in_a_rerun(self) -> None:
        self.final(case("04-parameters"))
        self.assertEqual(self.result["descriptor"]["problem"]["parameters"], {"a": 1, "b": 2})
        assert_allclose(self.rerun("problem.parameters.a=3")["u"], math.exp(-6))
        self.result["descriptor"]["problem"]["parameters"]["a"] = 2
        assert_allclose(self.rerun()["u"], math.exp(-4))

    def test_a_number_that_is_set_or_edited_wins(self) -> None:
        self.final(case("04-parameters"))
        assert_allclose(self.rerun("problem.parameters.a=3", "problem.parameters.b=2")["u"],
                        math.exp(-2))
        self.final(case("04-parameters"))
        self.result["descriptor"]["problem"]["parameters"].update(a=3, b=5)
        assert_allclose(self.rerun()["u"], math.exp(-5))

    def test_the_domain_epsilon_and_the_run_follow_too(self) -> None:
        def given(z: float) -> dict:
            descriptor = typed({"u": "a*dx(u,2)/epsilon"}, {"u": "sin(pi*x/z)"}, grid_points=8,
                               domain={"x": ["-z", "z"]}, background={"u": "z"},
                               parameters={"a": "z/4", "epsilon": "2*z", "T": "z + 1", "z": z})
            descriptor["runs"][0].update(duration="T", slices=2)
            descriptor["runs"][0]["solver"]["step"] = "slice_length/3"
            return descriptor

        expected = self.solve(given(3))["descriptor"]
        self.final(given(2))
        self.rerun("problem.parameters.z=3")
        self.assertEqual(self.result["descriptor"], expected)
        self.assertNotIn("warning", self.last.stderr)

    def test_a_name_that_hides_a_built_in_one_gets_a_warning(self) -> None:
        self.assertIn("the parameter kx hides the wavenumber in x: in every formula, kx means the "
                      "parameter", self.warnings(case("06-shadowed")))
        self.assertIn("the field i hides", self.warnings(typed({"i": "-i"}, {})))
        self.assertEqual(self.warnings(typed({"u": "-kx*u"}, {}, parameters={"kx": 1})), "")

    def test_greek_letters_and_common_functions(self) -> None:
        greek = self.final(case("13-greek"))
        latin = self.final(case("13-greek", initial={"a": 1}, equations={
            "a": "b", "b": "-sin(a) + (1 + sign(t - 1))/2*2^(floor(t) - t)"}))
        assert_allclose([greek["θ"], greek["ω"]], [latin["a"], latin["b"]], rtol=1e-13)
        self.assertEqual(self.warnings(typed({"u": "-ν*π*u"}, {}, parameters={"ν": 1})), "")


if __name__ == "__main__":
    unittest.main()
