"""Prints, as JSON, what GObject knows of the library that the environment points to.

With an argument, which is a History value in GVariant's text form, it restores that value and
prints it saved again. Without one, it records some picks and prints those.
"""

import json
import sys

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GLib, GObject  # noqa: E402

PICKS = [("@", "Zoë"), ("emoji", "tada"), ("@", "김철수"), ("@", "Zoë"), ("default", "")]


def describe(kind):
    sizes = GObject.type_query(kind.__gtype__)
    facts = {"class size": sizes.class_size, "instance size": sizes.instance_size}
    for spec in GObject.list_properties(kind):
        if spec.owner_type == kind.__gtype__:
            access = GObject.ParamFlags.READWRITE | GObject.ParamFlags.CONSTRUCT_ONLY
            facts[f"property {spec.name}"] = [spec.value_type.name, int(spec.flags & access)]
            facts[f"default of {spec.name}"] = repr(getattr(spec, "default_value", None))
    for name in GObject.signal_list_names(kind):
        signal = GObject.signal_query(name, kind)
        facts[f"signal {name}"] = [it.name for it in [signal.return_type, *signal.param_types]]
    return facts


def history():
    picks = Autocomplete.History()
    if len(sys.argv) > 1:
        picks.restore(GLib.Variant.parse(None, sys.argv[1]))
    else:
        for pick in PICKS:
            picks.record(*pick)
    return picks.save().print_(True)


members = [getattr(Autocomplete, name) for name in dir(Autocomplete) if name[0].isupper()]
classes = [it for it in members if isinstance(it, type) and issubclass(it, GObject.Object)]
facts = {f"{it.__name__}: {key}": value for it in classes for key, value in describe(it).items()}
print(json.dumps({"facts": facts, "history": history()}))
