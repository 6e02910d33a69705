"""Random equations, each as text and as a right-hand side in NumPy that never sees the text.

An equation is drawn with sizes and rates near 1, and then put in random units, so that its
coefficients reach from 1e-12 to 1e12 and beyond. `python3 random_equations.py COUNT [FIRST_SEED]`
compares short solves of the program with those of NumPy, and prints the counts.
"""

from __future__ import annotations

import collections
import dataclasses
import json
import pathlib
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from support import APINT, ENVIRONMENT

Array = NDArray[Any]
POINTS, STEPS = 8, 64
TOLERANCE = 1e-6
"""Of each field's own change, which is far less than its size if it has an offset."""


@dataclasses.dataclass
class Term:
    """A formula, and its value from the time and the fields."""

    text: str
    value: Callable[[float, list[Array]], Any]

    def __add__(self, other: Term) -> Term:
        return Term(f"({self.text} + {other.text})", lambda t, u: self(t, u) + other(t, u))

    def __sub__(self, other: Term) -> Term:
        return Term(f"({self.text} - {other.text})", lambda t, u: self(t, u) - other(t, u))

    def __mul__(self, other: Term) -> Term:
        return Term(f"{self.text}*{other.text}", lambda t, u: self(t, u) * other(t, u))

    def __call__(self, t: float, u: list[Array]) -> Any:
        return self.value(t, u)

    def under(self, pattern: str, function: Callable[[Any], Any]) -> Term:
        return Term(pattern.format(self.text), lambda t, u: function(self(t, u)))


def number(value: complex) -> Term:
    text = f"({value.real!r} + {value.imag!r}*i)" if value.imag else f"({value.real!r})"
    return Term(text, lambda t, u: value)


class Grid:
    """The waves that POINTS hold, on the 16 points to which the program pads a cubic term."""

    def __init__(self, lengths: list[float]) -> None:
        self.shape = (16,) * len(lengths)
        waves = np.meshgrid(*[np.fft.fftfreq(16, 1 / 16)] * len(lengths), indexing="ij")[::-1]
        cells = np.meshgrid(*[np.arange(16) / 16] * len(lengths), indexing="ij")[::-1]
        self.k = [2 * np.pi * n / length for n, length in zip(waves, lengths)]
        self.x = [cell * length for cell, length in zip(cells, lengths)]
        self.highest = np.max(np.abs(waves), axis=0) if lengths else np.array(0)

    def filtered(self, values: Any, factor: Any) -> Any:
        if not self.shape:
            return values
        spectrum = np.fft.fftn(np.broadcast_to(values, self.shape))
        result = np.fft.ifftn(spectrum * factor * (self.highest < 8))
        return result if np.iscomplexobj(values) else result.real

    def truncated(self, values: Any) -> Any:
        return self.filtered(values, self.highest < POINTS / 2)

    def on_own_points(self, values: Any) -> Array:
        return np.asarray(values)[(slice(None, None, 2),) * len(self.shape)].ravel()


FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "sin({})": np.sin, "cos({})": np.cos, "exp({}/4)": lambda a: np.exp(a / 4),
    "sinh({}/3)": lambda a: np.sinh(a / 3), "sqrt(30 + {})": lambda a: np.sqrt(30 + a),
    "log(30 + {})": lambda a: np.log(30 + a), "(1/(30 + {}))": lambda a: 1 / (30 + a),
    "pow(1 + {}/30, 2.5)": lambda a: (1 + a / 30)**2.5}
REAL_FUNCTIONS: dict[str, Callable[[Any], Any]] = {
    "tanh({})": np.tanh, "arctan({})": np.arctan, "hypot(2, {})": lambda a: np.hypot(2, a),
    "im(sqrt({} - 30 + 0*i))": lambda a: np.sqrt(30 - a), "expm1({}/4)": lambda a: np.expm1(a / 4)}
FAMILIES = ("plain", "offsets", "defective", "weak", "chain", "exchange")


class Equation:
    """The fields are offsets + sizes·w, where w and its rates are near 1 in the time `duration`."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.random = random = np.random.default_rng(seed)
        self.family = FAMILIES[seed % len(FAMILIES)]
        dimensions = int(random.choice(3, p=[0.65, 0.28, 0.07]))
        self.count = int(random.integers(1 if self.family in FAMILIES[:2] else 2, 5 - dimensions))
        self.is_complex = bool(random.random() < 0.25)
        self.duration = self.power(-6, 6)
        self.lengths = [self.power(-6, 6) for _ in range(dimensions)]
        self.grid = Grid(self.lengths)
        self.sizes = [self.power(-6, 6) for _ in range(self.count)]
        self.offsets = [size * self.power(1, 5) if self.family == "offsets" else 0.0
                        for size in self.sizes]
        self.names = list(random.permutation(["u", "θ", "v_2", "ω"])[:self.count])
        self.has_background = self.family == "offsets" and random.random() < 0.3
        self.w = [self.departure(j) for j in range(self.count)]

        self.stiffness = self.power(3, 12) if self.family in ("chain", "exchange") else 0.0
        self.stiff = self.stiff_matrix()
        self.mild = [self.linear(j) + self.nonlinear() for j in range(self.count)]
        self.initial = [self.wave() for _ in range(self.count)]
        if self.random.random() < 0.3:
            self.initial[1:] = [number(0.0)] * (self.count - 1)
        if self.stiffness:  # On the slow manifold, so that there is no layer to resolve.
            self.initial[1] = self.initial[0] if self.family == "exchange" else number(0.0)

    def power(self, least: float, most: float) -> float:
        """One in three is 1, and one in three a round number."""
        exponent = self.random.uniform(least, most)
        return float(10.0**self.random.choice([np.clip(0, least, most), round(exponent), exponent]))

    def coefficient(self) -> Term:
        parts = self.random.uniform(-0.5, 0.5, 2)
        return number(complex(*parts) if self.is_complex else float(parts[0]))

    def departure(self, j: int) -> Term:
        field = Term(self.names[j], lambda t, u: u[j])
        return (field - number(self.offsets[j])) * number(1 / self.sizes[j])

    def pick(self, choices: Any) -> Any:
        return list(choices)[self.random.integers(len(choices))]

    def wave(self) -> Term:
        term = self.coefficient() + number(self.pick([-1.0, 1.0]))
        for axis, (length, x) in enumerate(zip(self.lengths, self.grid.x)):
            k, phase = 2 * np.pi / length, float(self.random.uniform(0, 6))
            angle = Term(f"{k!r}*{'xy'[axis]} + {phase!r}", number(0).value)
            values = np.cos(k * x + phase)
            term += self.coefficient() * angle.under("cos({})", lambda _, a=values: a)
        return term

    def operator(self, term: Term) -> Term:
        """One whose symbol is at most about 1."""
        if not self.lengths:
            return term
        axis = int(self.random.integers(len(self.lengths)))
        k, cell = self.grid.k[axis], self.lengths[axis] / 20
        square = sum(k**2 for k in self.grid.k)
        least, most = min(self.lengths) / 20, max(self.lengths) / 6
        pattern, factor = self.pick([
            ("{}", 1), (f"{cell!r}*d{'xy'[axis]}({{}})", 1j * k * cell),
            (f"{cell**2!r}*d{'xy'[axis]}({{}}, 2)", -(k * cell)**2),
            (f"{least**2!r}*lap({{}})", -square * least**2),
            (f"inv_lap({{}})/{most**2!r}", -1 / np.where(square > 0, square, np.inf) / most**2),
            (f"fourier(abs(k{'xy'[axis]})*{cell!r}, {{}})", abs(k) * cell),
            ("mean({})", square == 0)])
        return term.under(f"({pattern})", lambda a: a if pattern == "{}" else
                          self.grid.filtered(a, factor))

    def linear(self, j: int) -> Term:
        w, following = self.w, self.w[(j + 1) % self.count]
        if self.family == "defective":  # A Jordan block, but for a small entry or small gaps.
            gap = number(self.pick([0.0, 1.0, -1.0]) * self.power(-16, -1))
            link = following if j + 1 < self.count else gap * following
            return link - w[j] + (gap * w[j] if self.seed % 12 < 6 else number(0.0))
        if self.family == "weak":  # Equal oscillators, or decays, that barely feel each other.
            own = w[j ^ 1] * number((-1.0)**j) if j ^ 1 < self.count else number(-1.0) * w[j]
            return own + number(self.power(-14, -2)) * (w[(j + 2) % self.count] - w[j])
        term = self.coefficient() * w[j]
        for other in w[:j + 1] if self.family == "chain" else w:
            if self.random.random() < 0.5:
                term += self.coefficient() * self.operator(other)
        return term

    def factor(self) -> Term:
        term = self.pick(self.w)
        if self.is_complex and self.random.random() < 0.3:
            term = term.under(*self.pick([("conj({})", np.conj), ("re({})", np.real)]))
        kind = self.random.integers(5)
        return (self.operator(term) if kind == 0 else term + self.coefficient() if kind == 1
                else self.wave() if kind == 2 else term)

    def nonlinear(self) -> Term:
        """Of degree 3 at most, which the grid of the NumPy solve holds as the program's does."""
        if self.family in ("defective", "weak") and self.random.random() < 0.5:
            return number(0.0)
        kind = self.random.integers(6)
        if kind == 0:
            p = int(self.random.integers(2, 4 if self.lengths else 6))
            term = (self.pick(self.w) * number(0.5)).under(f"({{}})^{p}", lambda a: a**p)
        elif kind == 1:
            functions = FUNCTIONS if self.is_complex else {**FUNCTIONS, **REAL_FUNCTIONS}
            term = self.factor().under("({})", lambda a: a).under(*self.pick(functions.items()))
        elif kind == 2:
            rate = 2 / self.duration
            term = self.factor() * Term(f"cos({rate!r}*t)", lambda t, u: np.cos(rate * t))
        elif kind == 3:
            term = self.operator(self.factor() * self.factor()) * self.factor() * number(0.2)
        else:
            term = self.factor() * self.factor()
        return number(0.3) * self.coefficient() * self.operator(term)

    def stiff_matrix(self) -> Array:
        """In w. Its square is its own negative, which gives its exponential in closed form."""
        matrix = np.zeros((self.count, self.count))
        if self.family == "exchange":
            matrix[:2, :2] = [[-0.5, 0.5], [0.5, -0.5]]
        if self.family == "chain":  # What the second field loses goes to the last.
            matrix[-1, 1], matrix[1, 1] = 1, -1
        return matrix

    def descriptor(self) -> dict[str, Any]:
        equations, initial = {}, {}
        for j, name in enumerate(self.names):
            text = self.mild[j].text
            links = [f"{entry!r}*{w.text}" for entry, w in zip(self.stiff[j].tolist(), self.w)
                     if entry]
            if links:
                text += f" + {self.stiffness!r}*({' + '.join(links)})"
            equations[name] = f"{self.sizes[j] / self.duration!r}*({text})"
            initial[name] = f"{self.offsets[j]!r} + {self.sizes[j]!r}*{self.initial[j].text}"
        problem: dict[str, Any] = {"type": "equation", "equations": equations, "initial": initial}
        if self.lengths:
            problem.update(domain=dict(zip("xy", self.lengths)), grid_points=POINTS)
        if self.is_complex:
            problem["complex"] = self.names
        if self.has_background:
            problem["background"] = dict(zip(self.names, self.offsets))
        return {"name": str(self.seed), "type": "serial", "problem": problem, "slices": 1,
                "duration": self.duration,
                "solver": {"method": "krogstad", "step": self.duration / 1000}}

    def solved(self, steps: int) -> Array:
        """w at the end, by the ETDRK4 of Cox and Matthews, with the stiff part alone exact."""
        h = 1 / steps
        fast = -self.stiff  # The projection on what decays.
        slow = np.eye(self.count) - fast

        def weight(at_zero: float, function: Callable[[Any], Any]) -> Array:
            circle = -h * self.stiffness + np.exp(2j * np.pi * (np.arange(32) + 0.5) / 32)
            return np.asarray(at_zero * slow + function(circle).mean().real * fast)

        whole, half = (slow + np.exp(-s * self.stiffness) * fast for s in (h, h / 2))
        q = h * weight(1 / 2, lambda z: (np.exp(z / 2) - 1) / z)
        f1 = h * weight(1 / 6, lambda z: (-4 - z + np.exp(z) * (4 - 3 * z + z**2)) / z**3)
        f2 = h * weight(1 / 6, lambda z: (2 + z + np.exp(z) * (z - 2)) / z**3)
        f3 = h * weight(1 / 6, lambda z: (-4 - 3 * z - z**2 + np.exp(z) * (4 - z)) / z**3)

        def of_terms(terms: list[Term], t: float, w: Array) -> Array:
            u = [offset + size * row.reshape(self.grid.shape)
                 for offset, size, row in zip(self.offsets, self.sizes, w)]
            rows = [self.grid.truncated(term(t * self.duration, u)) for term in terms]
            return np.array([np.ravel(row) for row in rows], complex if self.is_complex else float)

        w = of_terms(self.initial, 0, np.zeros((0, 1)))
        for t in h * np.arange(steps):
            n0 = of_terms(self.mild, t, w)
            a = half @ w + q @ n0
            na = of_terms(self.mild, t + h / 2, a)
            nb = of_terms(self.mild, t + h / 2, half @ w + q @ na)
            nc = of_terms(self.mild, t + h, half @ a + q @ (2 * nb - n0))
            w = whole @ w + f1 @ n0 + 2 * f2 @ (na + nb) + f3 @ nc
        return np.array([self.grid.on_own_points(row.reshape(self.grid.shape)) for row in w])

    def distance(self, final_state: dict[str, list[float]], w: Array) -> float:
        """The largest over the fields, in units of their sizes."""
        def values(name: str) -> Array:
            return np.array(final_state[name], dtype=float)

        found = np.array([
            ((values(name + "_re") + 1j * values(name + "_im") if self.is_complex else values(name))
             - offset) / size for name, offset, size in zip(self.names, self.offsets, self.sizes)])
        return float(np.abs(found - w).max())


def solve_all(equations: list[Equation], folder: pathlib.Path) -> dict[str, Any]:
    """For each seed, the run in the program's result, or the cause of its refusal."""
    outcomes: dict[str, Any] = {}
    while left := [e.descriptor() for e in equations if str(e.seed) not in outcomes]:
        (folder / "random.json").write_text(json.dumps({"reference": False, "runs": left}))
        done = subprocess.run([APINT, "run", "random.json", "--out", "out"], cwd=folder,
                              env=ENVIRONMENT, capture_output=True, text=True, timeout=400)
        refusals = dict(re.findall(r"runs\.(\d+)\.problem\S*: (.*)", done.stderr))
        if done.returncode == 0:
            runs = json.loads((folder / "out" / "random.json").read_text())["runs"]
            outcomes.update({run["name"]: run for run in runs})
        elif done.returncode == 2 and refusals:
            outcomes.update(refusals)
        else:
            raise RuntimeError(done.stderr)
    return outcomes


def verdict_on(equation: Equation, outcome: Any) -> str:
    if isinstance(outcome, str):
        return "refused: " + re.sub(r"\d[\d.e+-]*", "#", outcome)[:90]
    for steps in (STEPS // 4, STEPS, 16 * STEPS):  # Longer NumPy solves only where they matter.
        distance = equation.distance(outcome["final_state"], equation.solved(steps))
        if distance <= TOLERANCE:
            warns = any("differs from the formula" in text for text in outcome["warnings"])
            return "agrees, with a warning of lost digits" if warns else "agrees"
    return f"WRONG: seed {equation.seed} ({equation.family}) by {distance:.1e}"


def trials(seeds: range) -> collections.Counter[str]:
    counts: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory(prefix="apint-test-") as folder:
        for start in range(0, len(seeds), 100):
            equations = [Equation(seed) for seed in seeds[start:start + 100]]
            outcomes = solve_all(equations, pathlib.Path(folder))
            counts.update(verdict_on(e, outcomes[str(e.seed)]) for e in equations)
    return counts


if __name__ == "__main__":
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    for verdict, count in trials(range(first, first + int(sys.argv[1]))).most_common():
        print(f"{count:6} {verdict}")
