"""What the Python package adds to the library's time.

    PYTHONPATH=build/python python3 benchmarks/python_overhead.py build/apint [EXPERIMENT]
"""

import functools
import subprocess
import sys
import tempfile
import timeit
from typing import Any

import numpy as np

import apint


def main(program: str, experiment: str = "eps-1e-1") -> None:
    u0 = np.ones(8)
    calls = 0

    def solver(u: Any, n: int) -> Any:
        nonlocal calls
        calls += 1
        return u

    solve = functools.partial(apint.parareal, u0, solver, solver, slices=2000, iterations=10)
    solve()
    count = calls
    driven = min(timeit.repeat(solve, number=1, repeat=7)) / count
    direct = min(timeit.repeat(functools.partial(solver, u0, 0), number=count, repeat=7)) / count
    print(f"parareal adds {1e6 * (driven - direct):.2f} µs to a call of a Python solver")

    with tempfile.TemporaryDirectory() as folder:
        command = functools.partial(subprocess.run, [program, "run", experiment, "--out", folder],
                                    check=True, capture_output=True)
        call = functools.partial(apint.run, experiment, progress=False)
        pairs = [(timeit.timeit(command, number=1), timeit.timeit(call, number=1))
                 for _ in range(5)]
    outside, inside = np.min(pairs, axis=0)
    print(f"{experiment}: the command takes {outside:.2f} s, and apint.run {inside:.2f} s "
          f"({inside / outside - 1:+.1%})")


if __name__ == "__main__":
    main(*sys.argv[1:])
