#!/usr/bin/env python3
"""Prints a module definition file for Windows, with the functions that the given headers declare."""

import re
import sys
from pathlib import Path

headers = "".join(Path(name).read_text(encoding="utf-8") for name in sys.argv[1:])
functions = re.findall(r"^[A-Za-z].*[ *](autocomplete_\w+) \(", headers, re.M)
classes = re.findall(r"^G_DECLARE_\w+ \(\w+, (\w+),", headers, re.M)
print("EXPORTS", *functions, *(f"{name}_get_type" for name in classes), sep="\n")
