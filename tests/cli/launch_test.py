"""MPI starts when it should, and only then. Launchers are played by their variables."""

import json
import unittest

from examples import descriptor, serial
from support import ProgramTest

# Open MPI cannot start with this, so a command that succeeds has not tried.
NO_MPI = {"OMPI_MCA_pml": "absent"}
SLURM_SHELL = {"SLURM_JOBID": "7", "SLURM_JOB_ID": "7", "SLURM_NODELIST": "localhost",
               "SLURM_STEP_ID": "0", "SLURM_STEPID": "0", "SLURM_PROCID": "0",
               "SLURM_STEP_NUM_TASKS": "1"}


class Launch(ProgramTest):
    def run_with(self, variables, **options):
        return self.apint("run", self.write(descriptor(serial())), env=variables, **options)

    def provenance(self):
        return json.loads((self.folder / "apint-results/test.json").read_text())["provenance"]

    def test_a_single_task_is_not_a_launch(self):
        for variables in (SLURM_SHELL, {**SLURM_SHELL, "PMIX_RANK": "0"},
                          {**SLURM_SHELL, "PMI_RANK": "0", "PMI_SIZE": "1"},
                          {"SLURM_PROCID": "0", "SLURM_NTASKS": "4"}):
            with self.subTest(variables):
                self.run_with({**NO_MPI, **variables})
                self.assertEqual(self.provenance()["ranks"], 1)

    def test_mpirun_inside_a_single_task_is_a_launch(self):
        self.run_with({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "1"}, ranks=2)
        self.assertEqual(self.provenance()["ranks"], 2)

    def test_mpi_can_be_switched_off(self):
        self.run_with({**NO_MPI, "APINT_MPI": "0", "PMI_SIZE": "2", "PMI_RANK": "1"})
        self.assertEqual(self.provenance()["ranks"], 1)

    def test_commands_without_ranks_never_start_mpi_and_speak_once(self):
        for arguments in (["--version"], ["list"], ["check", "eps-1"], ["run", "--help"]):
            with self.subTest(arguments):
                first, second = (
                    self.apint(*arguments, env={**NO_MPI, "PMI_SIZE": "2", "PMI_RANK": rank})
                    for rank in "01")
                self.assertTrue(first.stdout)
                self.assertEqual(second.stdout + second.stderr, "")

    def test_a_real_launcher_reports_the_status_of_its_first_process(self):
        done = self.apint("check", "absent.json", ranks=2, status=2)
        self.assertEqual(done.stderr.count("apint: absent.json"), 1, done.stderr)

    def test_the_wrong_launcher_is_refused(self):
        for variables, cause in [
                ({"PMI_SIZE": "2", "PMI_RANK": "0"}, "PMI_SIZE=2"),
                ({"PMI_SIZE": "2", "PMI_RANK": "1"}, "PMI_SIZE=2"),
                ({"PALS_RANKID": "1"}, "PALS_RANKID=1"),
                ({**SLURM_SHELL, "SLURM_STEP_NUM_TASKS": "2"}, "--mpi=")]:
            with self.subTest(variables):
                self.assertIn(cause, self.run_with(variables, status=2).stderr)
                self.assertFalse((self.folder / "apint-results").exists())


if __name__ == "__main__":
    unittest.main()
