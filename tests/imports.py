"""Checks that the modules of the library and of the demo import each other in one direction."""

import graphlib
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def expand(tree):
    """Gives each path in the tree of a `use`, such as `a::{b, c::d}`."""
    inner = re.search(r"([\w:]*)\{([^{}]*)\}", tree)
    if not inner:
        return [path.split("::") for path in tree.split(",") if path]
    flat = ",".join(inner[1] + part for part in inner[2].split(",") if part)
    return expand(tree[: inner.start()] + flat + tree[inner.end() :])


def imports(folder):
    """Maps each module to those that it names. Tests may import anything."""
    files = {}
    for file in folder.rglob("*.rs"):
        parts = file.relative_to(folder).with_suffix("").parts
        if "tests" not in parts:
            files[parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts] = file
    graph = {module: set() for module in files}
    for module, file in files.items():
        code = re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests {")[0])
        # Only an unindented `super` leaves the file.
        trees = re.findall(r"^(?:pub\S* )?use ([^;]*);", code, re.M)
        trees += re.findall(r"(?<!use )(?<!in )\bcrate::[\w:]+", code)
        for path in (path for it in trees for path in expand(re.sub(r" as \w+|\s", "", it))):
            place = () if path[0] == "crate" else module
            if path[0] not in ("crate", "super") and (*module, path[0]) not in files:
                continue
            for name in path[path[0] == "crate" :]:
                if name != "super" and (*place, name) not in files:
                    break
                place = place[:-1] if name == "super" else (*place, name)
            graph[module] |= {place} - {module}
    return graph


class Imports(unittest.TestCase):
    def test_there_is_no_circle(self):
        for folder in ["src", "demo/src"]:
            with self.subTest(folder):
                graph = imports(ROOT / folder)
                self.assertGreater(sum(map(len, graph.values())), 10)
                graphlib.TopologicalSorter(graph).prepare()

    def test_each_folder_uses_only_those_below_it(self):
        page = (ROOT / "docs/architecture.md").read_text().split("## ")[0]
        order = re.findall(r"^\| `(\w+)` \|", page, re.M)
        self.assertCountEqual(order, [it.name for it in (ROOT / "src").iterdir() if it.is_dir()])
        for module, used in imports(ROOT / "src").items():
            if module and module[0] in order:
                below = order[order.index(module[0]) :]
                self.assertEqual([it for it in used if it and it[0] not in below], [], module)


if __name__ == "__main__":
    unittest.main()
