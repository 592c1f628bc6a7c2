"""Checks that today's library still has all that a released one had.

    compare.py RELEASED TODAY Released|Latest

The first two are folders that meson has installed into, with the prefix /usr. The tests of Latest
hold only for the latest release.
"""

import json
import os
import subprocess
import sys
import unittest
from pathlib import Path
from xml.etree import ElementTree

RELEASED, TODAY = (Path(stage) / "usr" for stage in sys.argv[1:3])
PROSE = {"doc", "doc-deprecated", "source-position"}
# The order of these is part of the ABI. All other elements are found by their names.
ORDERED = {"parameter", "field"}


def run(prefix, *command):
    paths = {"LD_LIBRARY_PATH": "lib", "GI_TYPELIB_PATH": "lib/girepository-1.0"}
    environment = os.environ | {name: str(prefix / path) for name, path in paths.items()}
    return subprocess.check_output(command, env=environment, text=True, timeout=60)


def symbols(prefix):
    options = ["--dynamic", "--defined-only", "--format=just-symbols"]
    return set(run(prefix, "nm", *options, prefix / "lib/libgtk-autocomplete-1.so.0").split())


def gir_facts(element, path=""):
    """Gives one line for each element below this one, with its place and its attributes."""
    for child in (it for it in element if tag_of(it) not in PROSE):
        tag, name = tag_of(child), child.get("name", "")
        position = element.findall(child.tag).index(child)
        # New virtual methods take their slots from the padding.
        if (tag, name) == ("field", "padding"):
            continue
        if tag == "constant" and name.endswith("_VERSION"):
            del child.attrib["value"]
        place = f"{path}/{tag} {name} {position if tag in ORDERED else ''}"
        count = len(child) if tag == "parameters" else ""
        yield f"{place} {sorted(child.attrib.items())} {count}"
        yield from gir_facts(child, place)


def tag_of(element):
    return element.tag.rpartition("}")[2]


def gir(prefix):
    return set(gir_facts(ElementTree.parse(prefix / "share/gir-1.0/Autocomplete-1.gir").getroot()))


def description(prefix, *arguments):
    script = Path(__file__).with_name("describe.py")
    return json.loads(run(prefix, sys.executable, script, *arguments))


class Released(unittest.TestCase):
    maxDiff = None

    def assert_kept(self, released, today):
        self.assertGreater(len(released), 50)
        self.assertEqual(sorted(released - today), [])

    def test_every_symbol_is_still_exported(self):
        self.assert_kept(symbols(RELEASED), symbols(TODAY))

    def test_nothing_in_the_gir_is_gone_or_changed(self):
        self.assert_kept(gir(RELEASED), gir(TODAY))

    def test_sizes_properties_defaults_and_signals_are_the_same(self):
        facts = [description(prefix)["facts"].items() for prefix in (RELEASED, TODAY)]
        self.assert_kept(*({f"{name} = {value}" for name, value in it} for it in facts))

    def test_a_history_that_the_release_saved_restores_whole(self):
        saved = description(RELEASED)["history"]
        self.assertIn("김철수", saved)
        self.assertEqual(description(TODAY, saved)["history"], saved)


class Latest(unittest.TestCase):
    def test_what_is_new_says_since_when(self):
        def named(prefix):
            root = ElementTree.parse(prefix / "share/gir-1.0/Autocomplete-1.gir").getroot()
            kinds = {"method", "function", "constructor", "property", "signal", "constant"}
            members = ((owner, it) for owner in root.iter() for it in owner if tag_of(it) in kinds)
            return {(owner.get("name"), tag_of(it), it.get("name")): it for owner, it in members}

        released = named(RELEASED)
        new = {name: it for name, it in named(TODAY).items() if name not in released}
        self.assertEqual([name for name, it in new.items() if not it.get("version")], [])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1] + sys.argv[3:], verbosity=2)
