"""The manual's C and C++ programs compile without a warning, and print what their pages say."""

import os
import subprocess
import tempfile
import unittest

from pages import ROOT, blocks

COMPILERS = {
    "c": [os.environ.get("CC", "cc"), "-std=c99"],
    "c++": [os.environ.get("CXX", "c++"), "-std=c++17"],
}
FLAGS = ["-Wall", "-Wextra", "-Werror", "-pedantic", f"-I{ROOT / 'include'}"]


class Programs(unittest.TestCase):
    def lines(self, source, language="c"):
        library = [ROOT / "target/release/libcoord.a", "-lm"]
        command = [*COMPILERS[language], *FLAGS, "-x", language, "-", "-x", "none"]
        with tempfile.TemporaryDirectory() as folder:
            common = {"cwd": folder, "text": True}
            subprocess.run([*command, *library], input=source, check=True, **common)
            done = subprocess.run("./a.out", capture_output=True, check=True, **common)
        self.assertEqual(done.stderr, "")
        return done.stdout.splitlines()

    def test_the_readme(self):
        [source] = blocks("README.md", "c")
        shown = blocks("README.md", "text")[-1]
        self.assertEqual(self.lines(source), shown.splitlines())

    def test_the_c_page(self):
        together, panel = blocks("docs/c.md", "c")
        overlap, *samples = self.lines(together)
        self.assertEqual(overlap, "expected overlap 2.765")
        self.assertEqual([len(sample.split()) - 1 for sample in samples], [4, 3])
        lines = self.lines(together[: together.index("int main")] + panel)
        first, second, third = (set(line.split()[1:]) for line in lines)
        self.assertEqual([len(first & second), len(second & third)], [3, 3])

    def test_the_cpp_page(self):
        heart, panel = blocks("docs/cpp.md", "cpp")
        example = (ROOT / "examples/two_surveys.cpp").read_text()
        for line in heart.splitlines():
            self.assertIn(line, example)
        self.assertEqual(self.lines(panel, "c++"), ["3"])
