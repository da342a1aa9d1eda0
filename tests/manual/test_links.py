"""Every link leads to a file and a heading that exist, and the README leads to every page."""

import re
import unittest

from pages import PAGES, ROOT, prose


def links(page):
    found = re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / to).resolve() if to else page, at) for to, at in found]


def anchors(page):
    headings = re.findall("^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings}


class Links(unittest.TestCase):
    def test_each_has_its_target(self):
        found = [(page, *link) for page in PAGES for link in links(page)]
        self.assertGreater(len(found), 100)
        for page, to, at in found:
            with self.subTest(page=page.name, to=to.name, at=at):
                self.assertTrue(to.exists() and (not at or at in anchors(to)))

    def test_the_readme_names_every_page(self):
        named = {to for to, _ in links(ROOT / "README.md")}
        self.assertEqual(set(PAGES) - named, {ROOT / "README.md"})
