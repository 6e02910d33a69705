"""scripts/install-packages, with stand-ins for apt and dpkg."""

import os
import subprocess
import unittest

from support import ROOT, ProgramTest

LOCKED = "E: Could not get lock /var/lib/apt/lists/lock. It is held by process 7 (apt-get)"


class InstallPackagesTest(ProgramTest):
    def install(self, failures, message):
        """Each command of apt-get fails so often with this message. Returns the calls too."""
        programs = {
            "dpkg-query": "echo 'installed make, '", "id": "echo 0", "sleep": "true",
            "apt-get": f"""echo "$2" >>calls
                           [ "$(grep -c "$2" calls)" -gt {failures} ] && exit
                           echo '{message}' >&2; exit 100"""}
        for name, text in programs.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{text}\n")
            (self.folder / name).chmod(0o755)
        done = subprocess.run(
            [ROOT / "scripts" / "install-packages", "figures"], cwd=self.folder, text=True,
            capture_output=True, env={**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"})
        return done, (self.folder / "calls").read_text().split()

    def test_it_waits_for_another_apt(self):
        done, calls = self.install(3, LOCKED)
        self.assertEqual((done.returncode, calls), (0, 4 * ["update"] + 4 * ["install"]))
        self.assertIn("Another apt is running", done.stdout)

    def test_it_does_not_wait_for_ever(self):
        done, _ = self.install(10000, LOCKED)
        self.assertEqual(done.returncode, 1)
        self.assertIn("held by process 7", done.stderr)

    def test_another_failure_is_shown_at_once(self):
        done, calls = self.install(1, "E: Unable to locate package")
        self.assertEqual((done.returncode, calls), (1, ["update", "install"]))
        self.assertIn("Unable to locate package", done.stderr)


if __name__ == "__main__":
    unittest.main()
