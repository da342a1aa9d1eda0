"""The code of R's page runs without a warning, and prints what the page shows."""

import re
import subprocess
import tempfile
import unittest

from pages import blocks


class Page(unittest.TestCase):
    def test_it_runs(self):
        examples = [own for own in blocks("docs/r.md", "r") if "install_git" not in own]
        self.assertGreaterEqual(len(examples), 4)
        code = "".join(["options(warn = 2)\n", *examples])
        with tempfile.TemporaryDirectory() as folder:
            common = {"cwd": folder, "capture_output": True, "text": True}
            done = subprocess.run(["Rscript", "-"], input=code, check=False, **common)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("\n".join(re.findall("#> ?(.*)", code)), done.stdout)
