"""Runs that are killed, stopped or short of disk, and the files of earlier releases."""

import json
import os
import resource
import shutil
import signal
import subprocess
import time
import unittest

from examples import descriptor, parareal, serial
from kill_trials import family, run_trials
from support import DATA, ENVIRONMENT, ProgramTest, command, repeatable


def notes_in(path):
    saved = path.read_bytes()
    return json.loads(saved[20:20 + int.from_bytes(saved[12:20], "little")])["notes"]


def gap_between(run, other):
    return max(abs(a - b) for field, values in run["final_state"].items()
               for a, b in zip(values, other["final_state"][field], strict=True))


class LongRuns(ProgramTest):
    def stop(self, given, how, *arguments, ranks=1, after=0.3):
        """Signals the ranks once the first run has ended, and returns all that they said."""
        words = command("run", self.write(given), "--out", "out", *arguments, ranks=ranks)
        with subprocess.Popen(words, cwd=self.folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              text=True) as process:
            log = ""
            while ": ok after" not in log and process.poll() is None:
                log += process.stderr.readline()
            time.sleep(after)
            os.kill(family(process.pid)[-1], how)
            log += process.communicate(timeout=60)[1]
        self.assertEqual(process.returncode, 3, log)
        self.assertEqual(log.count("stopped by a signal"), 1, log)
        return log

    def test_kills_at_random_moments(self):
        self.assertTrue(run_trials(self.folder, kills=5, seed=2), "no run was resumed")

    def test_a_signal_saves_what_is_finished(self):
        endless = parareal("long", slices=1e5, fine={"method": "strang", "step": 2e-5})
        given = {**descriptor(serial(), endless), "reference": False, "serial_fine": False}
        self.stop(given, signal.SIGINT, ranks=2)
        partial = json.loads((self.folder / "out" / "test.json.partial").read_text())
        self.assertEqual([run["name"] for run in partial["runs"]], ["etdrk4"])

        given["runs"] += [serial("late")]
        given["runs"][1] = serial("long", slices=1e5, solver=endless["fine"])
        log = self.stop(given, signal.SIGTERM, "--checkpoint", "c", ranks=2)
        self.assertIn("goes on from", log)
        stage = notes_in(self.folder / "c" / "test.checkpoint")["stage"]
        self.assertGreater(stage["serial"]["solution"]["done"], 0)

    def test_a_signal_saves_an_iteration_however_rare_the_saves(self):
        endless = parareal("long", slices=1e4, slice_length=0.01, coarse={"method": "strang"},
                           fine={"method": "strang", "step": 1e-6})
        given = {**descriptor(serial(), endless), "reference": False, "serial_fine": False}
        self.stop(given, signal.SIGTERM, "--checkpoint", "c", "--checkpoint-interval", 600,
                  after=1.5)
        driver = notes_in(self.folder / "c" / "test.checkpoint")["stage"]["parareal"]["driver"]
        self.assertGreater(driver["slice"], 0)

    def test_a_signal_ends_even_one_endless_slice(self):
        endless = serial("long", slices=1, solver={"method": "strang", "step": 1e-12})
        self.stop({**descriptor(serial(), endless), "reference": False}, signal.SIGTERM)

    def test_a_wrong_checkpoint_is_named_and_left_alone(self):
        self.solve(descriptor(), "--checkpoint", "c")
        path = self.folder / "c" / "test.checkpoint"
        good = path.read_bytes()
        for content, setting, cause in (
                (good, "problem.epsilon=0.2", "descriptor, which differs at /problem/epsilon"),
                (good[:900] + bytes([good[900] ^ 1]) + good[901:], "schema=1", "checksum"),
                (good[:-9], "schema=1", "checksum"), (b"", "schema=1", "too short"),
                (good[:8] + b"\2" + good[9:], "schema=1", "format 2")):
            path.write_bytes(content)
            message = self.apint("run", "descriptor.json", "--checkpoint", "c", "--set", setting,
                                 status=2).stderr
            self.assertIn("c/test.checkpoint", message)
            self.assertIn(cause, message)
            self.assertEqual(path.read_bytes(), content)

    def test_labels_may_change_and_diagnostics_keep_their_names(self):
        def given(diagnostics, **keys):
            return {"name": "test", "reference": False, **keys,
                    "problem": {"type": "equation", "equations": {"u": "-u^3"}, "initial": {"u": 1},
                                "diagnostics": diagnostics},
                    "runs": [serial("first"), serial(slices=300, slice_length=1, solver={
                        "method": "rk4", "step": 2e-5})]}

        self.stop(given({"a": "u", "b": "-u"}), signal.SIGTERM, "--checkpoint", "c", after=0.2)
        changed = given({"b": "-u", "a": "u"}, topic="paper")
        changed["runs"][0].update(group="renamed", headline=True)
        first, run = self.solve(changed, "--checkpoint", "c")["runs"]
        self.assertEqual((first["group"], first["headline"]), ("renamed", True))
        self.assertTrue(run["timing"]["resumed"])
        found = run["record"]["diagnostics"]
        self.assertGreater(min(found["a"]), 0)
        self.assertEqual(found["b"], [-value for value in found["a"]])

    def test_a_search_for_the_best_serial_method_starts_again(self):
        run = parareal(slices=16, slice_length=20, iterations=0,
                       coarse={"method": "strang", "step": 1e-3})
        given = {**descriptor(run), "best_serial": True, "repeats": 1,
                 "reference": {"accuracy": 1e-8}}
        self.stop(given, signal.SIGTERM, "--checkpoint", "c", ranks=2, after=0)
        self.assertEqual(notes_in(self.folder / "c" / "test.checkpoint")["to_compare"], [0])
        run, = self.solve(given, "--checkpoint", "c")["runs"]
        self.assertLessEqual(run["timing"]["best_serial"]["error"], run["error"])

    def test_a_netcdf_file_that_cannot_be_written_costs_no_run(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (60000, 60000))

        record = {"netcdf": True, "probes": [{"field": "h", "wavenumber": 1}]}
        given = descriptor(serial(slices=200, record=record), parareal(slices=200, record=record))
        result = self.solve(given, status=3, preexec_fn=limit)
        for run in result["runs"]:
            self.assertEqual(len(run["record"]["probes"][0]["re"]), 201)
            self.assertNotIn("netcdf", run["record"])
            self.assertIn("without its NetCDF file", " ".join(run["warnings"]))

    def test_a_result_that_cannot_be_written_goes_elsewhere(self):
        given = descriptor(serial("first"), serial(slices=100, solver={
            "method": "strang", "step": 1e-5}))
        words = command("run", self.write(given), "--out", "out")
        with subprocess.Popen(words, cwd=self.folder, env=ENVIRONMENT, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE, text=True) as process:
            process.stderr.readline()
            (self.folder / "out" / "test.json" / "in the way").mkdir(parents=True)
            log = process.communicate(timeout=60)[1]
        self.assertEqual(process.returncode, 3, log)
        saved, = self.folder.glob("test.*.json")
        self.assertIn(f"the result is in {saved.resolve()}", log)
        self.assertEqual(len(json.loads(saved.read_text())["runs"]), 2)

    def test_a_full_disk_leaves_the_old_result_whole(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))

        old = self.solve(descriptor(grid_points=256))
        done = self.apint("run", "descriptor.json", "--out", "out", status=3, preexec_fn=limit)
        self.assertIn("cannot write out/test.json", done.stderr)
        self.assertIn("etdrk4", done.stdout)
        self.assertEqual(os.listdir(self.folder / "out"), ["test.json"])
        self.assertEqual(json.loads((self.folder / "out" / "test.json").read_text()), old)


class Format1(ProgramTest):
    """Every later version must open these files. Never regenerate them."""

    files = DATA / "format-1"

    def test_the_descriptor_the_result_and_the_checkpoint_open(self):
        shutil.copytree(self.files, self.folder / "old")
        stored = json.loads((self.files / "result.json").read_text())
        for arguments in (["old/descriptor.json"], ["old/result.json"],
                          ["old/descriptor.json", "--checkpoint", "old"]):
            done = self.apint("run", *arguments, "--out", "out")
            result = json.loads((self.folder / "out" / "format-1.json").read_text())
            for new, old in zip(repeatable(result), repeatable(stored), strict=True):
                self.assertLess(gap_between(new, old), 1e-11)
            self.apint("compare", "old/result.json", "out/format-1.json", "--deterministic")
        self.assertIn("1 of 2 runs finished, at iteration 2", done.stderr)
        self.assertTrue(result["runs"][1]["timing"]["resumed"])
        self.assertIsNone(result["runs"][1]["speedup"]["measured"])
        self.apint("report", "old/result.json", "--out", "report")

    def test_the_modes_of_every_equation_mean_what_they_meant(self):
        shutil.copytree(self.files, self.folder / "old")
        for name in ("kdv", "nls", "rsw2d", "swinging-spring"):
            given = notes_in(self.files / f"{name}.checkpoint")["descriptor"]
            resumed, = self.solve(given, "--checkpoint", "old")["runs"]
            self.assertTrue(resumed["timing"]["resumed"])
            self.assertLess(gap_between(resumed, self.solve(given)["runs"][0]), 1e-12, name)


class Release11(ProgramTest):
    """Every later version must open these files. Never regenerate them."""

    files = DATA / "release-1.1"

    def assert_as_stored(self):
        stored = json.loads((self.files / "result.json").read_text())
        result = json.loads((self.folder / "out" / "release-1.1.json").read_text())
        for new, old in zip(result["runs"], stored["runs"], strict=True):
            self.assertLess(gap_between(new, old), 1e-11, old["name"])
        new, old = result["runs"][0], stored["runs"][0]
        self.assertAlmostEqual(new["mean_error"] / old["mean_error"], 1, delta=1e-4)
        for name, values in old["record"]["diagnostics"].items():
            for a, b in zip(new["record"]["diagnostics"][name], values, strict=True):
                self.assertAlmostEqual(a, b, delta=1e-12)
        self.apint("compare", self.files / "result.json", "out/release-1.1.json", "--deterministic")

    def test_the_descriptor_and_the_result_open(self):
        for name in ("descriptor.json", "result.json"):
            self.apint("run", self.files / name, "--out", "out")
            self.assert_as_stored()
        self.apint("report", self.files / "result.json", "--out", "report")

    def test_a_checkpoint_of_each_stage_resumes(self):
        (self.folder / "c").mkdir()
        for stage, ranks, place in (
                ("reference", 1, "0 of 4 runs finished, within the reference"),
                ("serial", 1, "0 of 4 runs finished, at slice 3"),
                ("serial-fine", 1, "1 of 4 runs finished, at slice 3 of the serial fine solve"),
                ("graded", 2, "1 of 4 runs finished, at iteration 2"),
                ("iterated", 1, "1 of 4 runs finished, after the last iteration"),
                ("levels", 1, "2 of 4 runs finished, at iteration 1, slice 2"),
                ("bulk", 2, "3 of 4 runs finished, at iteration 1, slice 2")):
            with self.subTest(stage):
                shutil.copy(self.files / f"{stage}.checkpoint",
                            self.folder / "c" / "release-1.1.checkpoint")
                done = self.apint("run", self.files / "descriptor.json", "--checkpoint", "c",
                                  "--out", "out", ranks=ranks)
                self.assertIn(place, done.stderr)
                self.assert_as_stored()


if __name__ == "__main__":
    unittest.main()
