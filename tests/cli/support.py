"""Runs the program named by $APINT, alone or through $MPIEXEC."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
APINT = os.path.abspath(os.environ.get("APINT", ROOT / "build" / "apint"))
MPIEXEC = os.environ.get("MPIEXEC", "mpiexec")

# Open MPI otherwise refuses root, and more ranks than cores. Other libraries ignore these.
ENVIRONMENT = dict(
    os.environ,
    OMPI_ALLOW_RUN_AS_ROOT="1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
    OMPI_MCA_rmaps_base_oversubscribe="1",
    OMPI_MCA_hwloc_base_binding_policy="none",
    OMPI_MCA_btl="self,vader",
    OMPI_MCA_pml="ob1",
    OMPI_MCA_odls_base_sigkill_timeout="0",
    PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
)


def command(*arguments, ranks=1):
    launcher = [MPIEXEC, "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, APINT, *map(str, arguments)]


def repeatable(result):
    """The runs of a result without what depends on time."""
    return [{key: value for key, value in run.items() if key not in ("timing", "speedup")}
            for run in result["runs"]]


class ProgramTest(unittest.TestCase):
    """Each test works in an empty folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="apint-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = pathlib.Path(scratch.name)

    def apint(self, *arguments, ranks=1, status=0, env=None, **options):
        done = subprocess.run(
            command(*arguments, ranks=ranks), cwd=self.folder, env={**ENVIRONMENT, **(env or {})},
            stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
            timeout=400, **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def write(self, descriptor, name="descriptor.json"):
        path = self.folder / name
        path.write_text(json.dumps(descriptor, indent=1))
        return path

    def solve(self, descriptor, *arguments, **options):
        """Runs a descriptor and returns its result."""
        self.last = self.apint("run", self.write(descriptor), "--out", "out", *arguments, **options)
        return json.loads((self.folder / "out" / (descriptor["name"] + ".json")).read_text())
