"""The package under mpirun. Each test is a script that every rank runs."""

import subprocess
import sys
import textwrap
import unittest

from support import ENVIRONMENT, MPIEXEC, ProgramTest

PRELUDE = """
import sys, unittest
import numpy as np
import apint
from examples import descriptor
from support import repeatable
test = unittest.TestCase()
def solve(u0=(1.0, 2j), fine=lambda u, n: np.exp(-0.1 * n) * u, **options):
    return apint.parareal(u0, lambda u, n: 0.9 * u, fine, slices=6, iterations=3, **options)
"""


class Ranks(ProgramTest):
    def script(self, text, ranks=2, succeeds=True, **variables):
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
        done = subprocess.run(
            [*launcher, sys.executable, "-B", "-c", PRELUDE + textwrap.dedent(text)],
            cwd=self.folder, env={**ENVIRONMENT, **variables}, stdin=subprocess.DEVNULL,
            capture_output=True, text=True, timeout=200)
        self.assertEqual(done.returncode == 0, succeeds, done.stdout + done.stderr)
        return done

    def test_without_mpi4py_the_ranks_are_used_and_change_no_bit(self):
        text = """
            slices = set()
            out = solve(observer=lambda k, n, u: slices.add(n))
            result = apint.run(descriptor())
            result.save("saved")
            test.assertEqual(len(slices), 6 // result.provenance["ranks"])
            test.assertFalse({"mpi4py", "pandas", "xarray", "matplotlib"} & set(sys.modules))
            if apint.rank() == result.provenance["ranks"] - 1:
                print(apint.rank(), out.final_state.tobytes(), repeatable(result.data))
            """
        alone, together = (self.script(text, ranks).stdout for ranks in (1, 2))
        self.assertEqual((alone[0], together[0]), ("0", "1"))
        self.assertEqual(alone[1:], together[1:])

    def test_importing_does_not_start_mpi_and_comm_takes_a_communicator(self):
        self.script("""
            import mpi4py
            mpi4py.rc.initialize = False
            from mpi4py import MPI
            apint.check(descriptor())
            test.assertFalse(MPI.Is_initialized())
            MPI.Init()
            part = MPI.COMM_WORLD.Split(MPI.COMM_WORLD.rank // 2)
            test.assertEqual(apint.run(descriptor(), comm=part).provenance["ranks"], part.size)
            test.assertEqual(list(solve(comm=part).final_state), list(solve().final_state))
            with test.assertRaisesRegex(apint.InputError, "COMM_NULL"):
                solve(comm=MPI.COMM_NULL)
            MPI.Finalize()
            """, ranks=3)

    def test_an_exception_on_one_rank_is_raised_on_all(self):
        self.script("""
            class Odd(Exception):
                def __init__(self, first, second):
                    super().__init__(first + second)
            def failing(error, rank=1):
                def function(u, n):
                    if apint.rank() == rank:
                        raise error
                    return u
                return function
            is_second = apint.rank() == 1
            for kind, words, call in [
                    (OSError, "mine", lambda: solve(fine=failing(OSError("mine")))),
                    (KeyboardInterrupt, "", lambda: solve(fine=failing(KeyboardInterrupt()))),
                    (Exception, "no pickle", lambda: solve(fine=failing(Odd("no ", "pickle")))),
                    (TypeError, "u0", lambda: solve(u0="text" if is_second else [1.0])),
                    (ValueError, "differ", lambda: solve(u0=np.ones(2 + is_second))),
                    (TypeError, "descriptor", lambda: apint.run(7 if is_second else "eps-1")),
                    (apint.InputError, "absent", lambda: apint.run("absent")),
                    (OSError, "", lambda: apint.run(descriptor(), progress=failing(OSError(), 0)))]:
                with test.assertRaisesRegex(kind, words):
                    call()
            test.assertEqual(solve().status, "ok")
            """)

    def test_an_uncaught_exception_outside_a_call_ends_the_job(self):
        done = self.script("""
            if apint.rank() == 1:
                raise LookupError("lost")
            solve()
            """, succeeds=False)
        self.assertIn("LookupError: lost", done.stderr)

    def test_a_rank_that_exits_does_not_leave_the_others_waiting(self):
        for start, status in (("", 0), ("", 3), ("from mpi4py import MPI", 0)):
            done = self.script(f"""
                {start}
                solve()
                if apint.rank() == 1:
                    sys.exit({status})
                solve()
                """, succeeds=False)
            self.assertIn("rank 1 has exited", done.stderr)

    def test_a_rank_may_exit_after_the_last_call(self):
        done = self.script("""
            out = solve()
            if apint.rank() != 0:
                sys.exit()
            print(out.status)
            """)
        self.assertEqual(done.stdout, "ok\n")

    def test_the_wrong_launcher_is_refused(self):
        self.script("""
            for attempt in range(2):
                with test.assertRaisesRegex(apint.InputError, "PMI_SIZE=2"):
                    solve()
            """, ranks=1, PMI_SIZE="2", PMI_RANK="0")


if __name__ == "__main__":
    unittest.main()
