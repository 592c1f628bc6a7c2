#!/usr/bin/env python3
"""Writes NOTICES, with the licences of the crates and the data that are built into the programs.

With --check it only fails if that file does not follow the lock files.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
HEAD = """\
The library and the demo hold code of the crates below, and Unicode's data through the crates
emojis, unicode-normalization and unicode-segmentation. Where a crate offers a choice that includes
the MIT licence, that one is given. build-aux/notices.py writes this file.
"""


def crates(manifest: str) -> list[dict[str, Any]]:
    """All that the workspace needs at run time, on any platform."""
    command = ["cargo", "metadata", "--locked", "--all-features", "--format-version=1"]
    output = subprocess.check_output([*command, "--manifest-path", str(ROOT / manifest)])
    facts = json.loads(output)
    packages = {package["id"]: package for package in facts["packages"]}
    needs = {node["id"]: node["deps"] for node in facts["resolve"]["nodes"]}
    found = list(facts["workspace_members"])
    for name in found:
        for need in needs[name]:
            is_linked = any(kind["kind"] is None for kind in need["dep_kinds"])
            is_macro = packages[need["pkg"]]["targets"][0]["kind"] == ["proc-macro"]
            if is_linked and not is_macro and need["pkg"] not in found:
                found.append(need["pkg"])
    # This crate only builds macros, and comes with the licence of Unicode's data.
    unicode = [it for it in packages.values() if it["name"] == "unicode-ident"]
    return [packages[name] for name in found if packages[name]["source"]] + unicode


def notices(crate: dict[str, Any]) -> list[tuple[str, str]]:
    """The name to list, and the text, for each of a crate's notices."""
    files = sorted(Path(crate["manifest_path"]).parent.iterdir())
    files = [it for it in files if it.name.upper().startswith(("LICEN", "COPYRIGHT", "NOTICE"))]
    name = f"{crate['name']} {crate['version']} ({crate['license']})"
    if crate["name"] == "unicode-ident":
        files, name = [it for it in files if "UNICODE" in it.name], "Unicode's data (Unicode-3.0)"
    elif any("MIT" in it.name.upper() for it in files):
        files = [it for it in files if "APACHE" not in it.name.upper()]
    if not files:
        sys.exit(f"{name} comes with no licence file.")
    return [(name, it.read_text().strip()) for it in files]


holders: dict[str, set[str]] = {}
for crate in crates("Cargo.toml") + crates("capi/Cargo.toml"):
    for name, text in notices(crate):
        holders.setdefault(text, set()).add(name)
parts = sorted("\n".join(sorted(names)) + f"\n\n{text}\n" for text, names in holders.items())
whole = f"\n{'=' * 80}\n".join([HEAD, *parts])
if sys.argv[1:] != ["--check"]:
    (ROOT / "NOTICES").write_text(whole)
elif (ROOT / "NOTICES").read_text() != whole:
    sys.exit(f"NOTICES does not follow the lock files. Run {sys.argv[0]}.")
