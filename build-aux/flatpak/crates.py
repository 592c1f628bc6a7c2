#!/usr/bin/env python3
"""Writes crates.json, which has Flatpak fetch the crates of the lock files into vendor/.

With --check it only fails if that file is out of date.
"""

import json
import sys
import tomllib
from pathlib import Path

LIST = Path(__file__).resolve().with_suffix(".json")
ROOT = LIST.parent.parent.parent


def sources_of(name: str, version: str, checksum: str) -> list[dict[str, str]]:
    url = f"https://static.crates.io/crates/{name}/{name}-{version}.crate"
    folder = {"dest": f"vendor/{name}-{version}"}
    contents = json.dumps({"package": checksum, "files": {}})
    return [
        {"type": "archive", "archive-type": "tar-gzip", "url": url, "sha256": checksum} | folder,
        {"type": "inline", "dest-filename": ".cargo-checksum.json", "contents": contents} | folder,
    ]


locks = [tomllib.loads((ROOT / name).read_text()) for name in ["Cargo.lock", "capi/Cargo.lock"]]
packages = [package for lock in locks for package in lock["package"] if "checksum" in package]
crates = sorted({(it["name"], it["version"], it["checksum"]) for it in packages})
lines = ",\n".join(json.dumps(source) for crate in crates for source in sources_of(*crate))
if sys.argv[1:] != ["--check"]:
    LIST.write_text(f"[\n{lines}\n]\n")
elif LIST.read_text() != f"[\n{lines}\n]\n":
    sys.exit(f"The list of crates does not follow the lock files. Run {sys.argv[0]}.")
