"""apint.parareal in one process."""

import gc
import resource
import sys
import unittest

import numpy as np

import apint


def coarse(u, n):
    return 0.9 * u


def fine(u, n):
    return np.exp(-0.1 - 0.01 * n) * u


def solve(u0=(1.0, 2.0), coarse=coarse, fine=fine, **options):
    return apint.parareal(u0, coarse, fine, **{"slices": 6, "iterations": 3, **options})


class Mathematics(unittest.TestCase):
    def test_the_iterates_are_those_of_the_formula(self):
        old = [0.9**n for n in range(7)]
        updates = []
        for _ in range(3):
            new = [1.0]
            for n in range(6):
                new.append(coarse(new[n], n) + fine(old[n], n) - coarse(old[n], n))
            updates.append(max(abs(a / b - 1) for a, b in zip(old, new)))
            old = new
        for schedule in ("pipelined", "bulk"):
            out = solve([1.0], schedule=schedule)
            np.testing.assert_allclose(out.final_state, old[-1:], rtol=1e-14)
            np.testing.assert_allclose(out.updates, updates, rtol=1e-9)
            self.assertEqual((out.status, out.iterations), ("ok", 3))

    def test_solvers_get_arrays_of_the_shape_and_type_of_the_initial_state(self):
        for dtype, scale in [(np.float64, 1), (np.complex128, 1 + 2j), (np.float32, 1),
                             (np.complex64, 1 + 2j)]:
            for shape in ((), (3,), (2, 3, 4)):
                u0 = (scale * np.arange(1, 1 + np.prod(shape))).astype(dtype).reshape(shape[::-1]).T
                seen = set()

                def watched(u, n):
                    seen.add((u.shape, u.dtype))
                    return np.array(fine(u, n), order="F")
                with self.subTest(dtype=dtype, shape=shape):
                    out = solve(u0, fine=watched, iterations=6).final_state
                    self.assertEqual(seen | {(out.shape, out.dtype)}, {(shape, np.dtype(dtype))})
                    np.testing.assert_allclose(out, u0 * np.exp(-0.75), rtol=1e-5)

    def test_a_solver_may_change_and_keep_its_argument(self):
        kept = []

        def in_place(u, n):
            u *= np.exp(-0.1 - 0.01 * n)
            kept.append((u, u.copy()))
            return u
        u0 = np.array([1.0, 2.0])
        np.testing.assert_array_equal(solve(u0, fine=in_place).final_state, solve().final_state)
        np.testing.assert_array_equal(u0, [1, 2])
        self.assertEqual({(a == b).all() for a, b in kept}, {True})

    def test_tolerance_distance_and_observer(self):
        self.assertEqual(solve(tolerance=1e-12).status, "not_converged")
        self.assertLess(solve(tolerance=1e-2, iterations=6).iterations, 4)
        self.assertEqual(list(solve(distance=lambda a, b: 7).updates), [7, 7, 7])
        ends = {}
        out = solve(observer=lambda k, n, u: ends.update({(k, n): u}))
        np.testing.assert_array_equal(ends[3, 5], out.final_state)

    def test_divergence_is_a_finding(self):
        out = solve(fine=lambda u, n: u + (np.inf if n == 2 else 0))
        self.assertEqual((out.status, out.diverged_slice), ("diverged", 2))
        self.assertTrue(np.isnan(out.final_state).all())


class Faults(unittest.TestCase):
    def test_bad_input_is_named(self):
        for options, kind, words in [
                ({"fine": lambda u, n: u[:1]}, ValueError, r"fine.*slice 0.*\(2,\).*\(1,\)"),
                ({"coarse": lambda u, n: None}, TypeError, "coarse.*None"),
                ({"fine": lambda u, n: 1j * u}, TypeError, "fine.*complex128"),
                ({"fine": 3}, TypeError, "fine"),
                ({"u0": ["a"]}, TypeError, "u0"),
                ({"u0": []}, ValueError, "u0"),
                ({"u0": [np.nan]}, ValueError, "u0"),
                ({"slices": 2.5}, TypeError, "slices"),
                ({"slices": 0}, ValueError, "slices"),
                ({"iterations": 2**40}, ValueError, "iterations"),
                ({"tolerance": np.nan}, ValueError, "tolerance"),
                ({"schedule": "fast"}, ValueError, "schedule"),
                ({"comm": 0}, TypeError, "comm")]:
            with self.subTest(words):
                with self.assertRaisesRegex(apint.InputError, words) as caught:
                    solve(**options)
                self.assertIsInstance(caught.exception, kind)

    def test_the_exception_of_a_solver_comes_out_as_it_is(self):
        for error in (ZeroDivisionError("mine"), KeyboardInterrupt()):
            calls = []

            def failing(u, n):
                calls.append(n)
                raise error
            with self.assertRaises(type(error)) as caught:
                solve(fine=failing)
            self.assertIs(caught.exception, error)
            self.assertEqual(calls, [0])

    def test_a_thousand_calls_leak_nothing(self):
        u0 = np.ones(1000)  # One leaked state in each call would make 8 MB or more.

        def calls(count):
            for _ in range(count):
                solve(u0, slices=2)
                with self.assertRaises(apint.InputError):
                    solve(u0, fine=lambda u, n: u[1:])
            gc.collect()
            sys._clear_type_cache()  # It keeps up to 4,096 names.
            return np.array([resource.getrusage(resource.RUSAGE_SELF).ru_maxrss,
                             sys.getallocatedblocks(), sys.getrefcount(fine)])
        before = calls(50)
        growth = calls(1000) - before
        np.testing.assert_array_less(growth, [2000, 300, 1])


if __name__ == "__main__":
    unittest.main()
