"""Prints the public API of the library that is installed under the prefix in its argument.

scripts/test compares that with capi/public-api.txt. Lines may be added to that file. Changing or
removing one breaks programs, and needs an upgrade step in the changelog.
"""

import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GObject  # noqa: E402

PREFIX = Path(sys.argv[1])
CALLABLES = {"constructor", "function", "method", "virtual-method", "signal"}
C = "{http://www.gtk.org/introspection/c/1.0}"


def tag_of(element):
    return element.tag.rpartition("}")[2]


def type_of(element):
    """The type of a value, with who owns it and whether it may be missing."""
    inner = next((it for it in element if tag_of(it) in ("type", "array", "callback")), None)
    if inner is None:
        return "..."
    name = f"{type_of(inner)}[]" if tag_of(inner) == "array" else inner.get("name")
    notes = [element.get("direction"), element.get("transfer-ownership")]
    notes = [it for it in notes if it not in (None, "in", "none")]
    return " ".join([*notes, name + "?" * (element.get("nullable") == "1")])


def signature(element):
    values = [type_of(it) for it in element.iterfind("{*}parameters/{*}parameter")]
    values += ["throws"] * (element.get("throws") == "1")
    return f"({', '.join(values)}) -> {type_of(element.find('{*}return-value'))}"


def property_of(owner, element):
    spec = getattr(Autocomplete, owner).find_property(element.get("name"))
    access = [it for it in ("writable", "construct-only") if element.get(it) == "1"]
    default = getattr(spec, "default_value", None)
    default = default.value_nick if isinstance(default, GObject.GEnum) else default
    return " ".join([f": {type_of(element)} = {default!r}", *access])


def class_of(element):
    """Sizes count the pointers that it adds to its parent's, which holds on any processor."""
    kind = getattr(Autocomplete, element.get("name")).__gtype__
    own, parent = GObject.type_query(kind), GObject.type_query(kind.parent)
    sizes = own.class_size - parent.class_size, own.instance_size - parent.instance_size
    added = [size // (8 if sys.maxsize > 2**32 else 4) for size in sizes]
    return f": {element.get('parent')}, class +{added[0]}, instance +{added[1]}"


def lines(parent, owner=""):
    for element in parent:
        tag, name = tag_of(element), element.get("name")
        if tag in CALLABLES:
            facts = signature(element)
        elif tag == "property":
            facts = property_of(owner, element)
        elif tag == "class":
            facts = class_of(element)
        elif tag == "record":
            facts = ": " + " ".join(it.get("name") for it in element.iterfind("{*}field"))
        elif tag == "enumeration":
            members = element.iterfind("{*}member")
            facts = ": " + " ".join(f"{it.get('name')}={it.get('value')}" for it in members)
        elif tag == "constant":
            facts = "" if name.endswith("_VERSION") else f" = {element.get('value')}"
        else:
            continue
        if not element.get("moved-to"):
            known_as = element.get(f"{C}identifier") or f"{owner}.{name}".lstrip(".")
            since = f" since {element.get('version')}" if element.get("version") else ""
            yield f"{tag} {known_as}{facts}{since}"
        yield from lines(element, name)


gir = ElementTree.parse(PREFIX / "share/gir-1.0/Autocomplete-1.gir").getroot()
print(*lines(gir.find("{*}namespace")), sep="\n")
options = ["--dynamic", "--defined-only", "--format=just-symbols"]
exported = subprocess.check_output(["nm", *options, PREFIX / "lib/libgtk-autocomplete-1.so.0"])
described = {value for it in gir.iter() for value in it.attrib.values()}
for symbol in sorted(set(exported.decode().split()) - described):
    print("symbol", symbol)
for symbol in sorted(
    {it.get(f"{C}identifier", "") for it in gir.iter() if tag_of(it) in CALLABLES}
):
    assert not symbol or symbol.encode() in exported.split(), f"{symbol} is not exported"
