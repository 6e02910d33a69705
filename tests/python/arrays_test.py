"""Arrays with labels or masks as initial fields, and fields whose names xarray's axes have."""

import math
import unittest

import numpy as np
import pandas
import xarray

import apint

POINTS = np.arange(8) * math.pi / 4
FIELD = np.sin(POINTS)[None, :] + 2 * np.cos(2 * POINTS + 1)[:, None]


def descriptor(**problem: object) -> dict:
    return {"reference": False, "problem": {"type": "equation", **problem},
            "runs": {"name": "s", "type": "serial", "slices": 2, "duration": 1,
                     "solver": {"method": "etdrk4"}}}


def kept(values: object, **problem: object) -> np.ndarray:
    given = descriptor(domain={"x": "2*pi", "y": "2*pi"}, grid_points=8, equations={"u": "0"},
                       initial={"u": values}, **problem)
    return apint.run(given, progress=False).runs["s"].final_state["u"]


class Arrays(unittest.TestCase):
    def test_a_field_goes_by_its_labels(self) -> None:
        labelled = xarray.DataArray(FIELD, {"y": POINTS, "x": POINTS}, ("y", "x"))
        for values in (labelled, labelled.T, labelled.T.variable, labelled[::-1].T,
                       labelled.T.rename(y="lat"), labelled.T.to_pandas(), pandas.DataFrame(FIELD),
                       xarray.DataArray(FIELD), np.ma.masked_invalid(FIELD)):
            np.testing.assert_allclose(kept(values), FIELD, atol=1e-14)
        np.testing.assert_allclose(kept(1j * labelled.T, complex=["u"]), 1j * FIELD, atol=1e-14)

    def test_what_cannot_be_placed_is_refused(self) -> None:
        masked = np.ma.masked_greater(FIELD, 2)
        for values, words in (
                (masked, "initial.u: .* values are masked"), (list(masked), "are masked"),
                (xarray.DataArray(FIELD, dims=("lon", "lat")), "cannot tell x from y"),
                (xarray.DataArray(FIELD, {"x": POINTS**2}, ("y", "x")), "x is not evenly spaced")):
            with self.assertRaisesRegex(apint.InputError, words):
                kept(values)
        with self.assertRaisesRegex(apint.InputError, "are masked"):
            kept(1j * masked, complex=["u"])

    def test_a_field_may_have_the_name_of_an_axis_of_the_dataset(self) -> None:
        given = descriptor(equations={"time": "2", "iteration": "1"}, diagnostics={"time": "3*t"})
        given["runs"]["record"] = {"fields": ["time", "iteration"]}
        data = apint.run(given, progress=False).runs["s"].to_xarray()
        np.testing.assert_allclose(data["time_"], [0, 0.5, 1])
        np.testing.assert_allclose(data["time"], [0, 1, 2])
        np.testing.assert_allclose(data["time_by_time_"], [0, 1.5, 3])

    def test_a_parameter_follows_another_after_load(self) -> None:
        loaded = apint.load(descriptor(parameters={"a": 1, "b": "2*a"}, equations={"u": "-b*u"},
                                       initial={"u": 1}))
        loaded["problem"]["parameters"]["a"] = 3
        np.testing.assert_allclose(apint.run(loaded, progress=False).runs["s"].final_state["u"],
                                   math.exp(-6))


if __name__ == "__main__":
    unittest.main()
