"""The bundled equations against solvers in NumPy, which share no code with the program."""

import json
import unittest
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from support import ROOT, ProgramTest

Array = NDArray[Any]


def rk4(slope: Callable[[float, Array], Array], u: Array, duration: float, steps: int) -> Array:
    h = duration / steps
    for step in range(steps):
        t = step * h
        a = slope(t, u)
        b = slope(t + h / 2, u + h / 2 * a)
        c = slope(t + h / 2, u + h / 2 * b)
        u = u + h / 6 * (a + 2 * b + 2 * c + slope(t + h, u + h * c))
    return u


def derivative(f: Array, axis: int = -1) -> Array:
    """On a period of 2π."""
    n = f.shape[axis]
    spectrum = np.fft.rfft(f.swapaxes(axis, -1)) * 1j * np.arange(n // 2 + 1)
    return np.fft.irfft(spectrum, n).swapaxes(axis, -1)


class BundledEquations(ProgramTest):
    def finish(self, name: str, duration: float, step: float, **problem: Any) -> dict[str, Any]:
        """A short and accurate serial run of a bundled problem."""
        bundled = json.loads((ROOT / "experiments" / f"{name}.json").read_text())
        run = {"name": "serial", "type": "serial", "slices": 10, "duration": duration,
               "solver": {"method": "krogstad", "step": step}}
        result = self.solve({"name": name, "reference": False, "runs": [run],
                             "problem": {**bundled["problem"], **problem}})
        return dict(result["runs"][0])

    def assert_ends_at(self, run: dict[str, Any], bound: float, **fields: Any) -> None:
        for name, values in fields.items():
            np.testing.assert_allclose(run["final_state"][name], np.ravel(values), 0, bound)

    def test_kuramoto_sivashinsky_has_the_stored_values(self) -> None:
        # Kassam and Trefethen's case, from github.com/maziarraissi/DeepHPMs.
        u = self.finish("kuramoto-sivashinsky", 30, 0.005, grid_points=511)["final_state"]["u"]
        np.testing.assert_allclose([u[64], u[128], u[256]],
                                   [0.539881323587, -0.077629672535, -0.309614239292], 0, 1e-9)

    def test_fput_is_a_chain_of_masses_between_two_walls(self) -> None:
        def slope(_: float, u: Array) -> Array:
            stretch = np.diff(u[0], prepend=0, append=0)
            tension = np.where(np.arange(7) % 2 == 1, 50**2 / 2 * stretch, 4 * stretch**3)
            return np.array([u[1], np.diff(tension)])

        start = np.zeros((2, 6))
        start[:, :2] = np.array([[1 - 0.02, 1 + 0.02], [0, 2]]) / np.sqrt(2)
        q = rk4(slope, start, 2, 4000)[0] / np.sqrt(2)
        self.assert_ends_at(self.finish("fput", 2, 5e-4), 1e-7, x1=q[1] + q[0], s1=q[1] - q[0],
                            x2=q[3] + q[2], s2=q[3] - q[2], x3=q[5] + q[4], s3=q[5] - q[4])

    def test_fput_passes_energy_between_stiff_springs_and_keeps_its_sum(self) -> None:
        recorded = self.finish("fput", 150, 2.5e-3)["record"]["diagnostics"]
        energies = np.array([recorded[f"spring_{j}"] for j in (1, 2, 3)])
        np.testing.assert_allclose(energies.sum(axis=0), 1, 0.07)
        self.assertEqual(list(energies.argmax(axis=0)[[0, -1]]), [0, 2])

    def test_topography(self) -> None:
        x = np.linspace(-np.pi, np.pi, 96, endpoint=False)

        def slope(t: float, fields: Array) -> Array:
            u, v, h = fields
            first = derivative(fields)
            ux, vx, hx = first
            uxx, vxx, _ = derivative(first)
            flux = (h - 0.2 * np.cos(4 * x)) * ux + (hx + 0.8 * np.sin(4 * x)) * u
            return np.array([100 * (v - hx) - u * ux + 0.01 * uxx, -100 * u - u * vx + 0.01 * vxx,
                             -100 * ux - flux + 0.1 * np.sin(x) * np.cos(t)])

        u, v, h = rk4(slope, np.array([0 * x, 0 * x, np.exp(-4 * x**2)]), 0.05, 2000)
        self.assert_ends_at(self.finish("topography", 0.05, 2.5e-5, grid_points=96), 1e-8,
                            u=u, v=v, h=h)

    def test_boussinesq_in_velocity_and_pressure(self) -> None:
        n = 32
        x, y = np.meshgrid(*2 * [np.linspace(0, 2 * np.pi, n, endpoint=False)])
        kx, ky = np.meshgrid(*2 * [np.fft.fftfreq(n, 1 / n)])
        k2 = kx**2 + ky**2

        def slope(_: float, fields: Array) -> Array:
            u, v, b = fields
            rates = np.fft.fft2(np.array([0 * u, 100 * b, -100 * v]) - u * derivative(fields)
                                - v * derivative(fields, -2)) - 0.02 * k2 * np.fft.fft2(fields)
            rates[:2] -= np.array([kx, ky]) * (kx * rates[0] + ky * rates[1]) / np.maximum(k2, 1)
            rates[1, 0, 0] = 0  # The mean buoyancy is in hydrostatic balance.
            return np.fft.ifft2(rates).real

        start = np.array([-np.sin(y), 0 * x, np.exp(np.cos(x) + np.cos(y) - 2)])
        u, v, b = rk4(slope, start, 0.1, 400)
        self.assert_ends_at(self.finish("boussinesq", 0.1, 2.5e-4, grid_points=n), 1e-7,
                            w=derivative(v) - derivative(u, 0), b=b)

    def test_brusselator(self) -> None:
        def slope(_: float, u: Array) -> Array:
            conversion = u[0] * (u[0] * u[1] - 3)
            return np.array([1 - u[0] + conversion, -conversion])

        x, y = rk4(slope, np.array([0.0, 1.0]), 12, 6000)
        self.assert_ends_at(self.finish("brusselator", 12, 1e-3), 1e-8, x=x, y=y)


if __name__ == "__main__":
    unittest.main()
