"""A path entry. Type "/" or "~/". Tab completes, and goes on inside a folder."""

import os
import threading

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, GLib, Gtk  # noqa: E402


def read(folder: str, names: Autocomplete.AsyncList) -> None:
    """Runs on a thread, because a folder may be huge or far away."""
    try:
        found = [it.name + ("/" if it.is_dir() else "") for it in os.scandir(folder)]
    except OSError:
        found = []
    found = sorted(filter(str.isprintable, found), key=lambda it: (it[0] == ".", it.lower()))
    GLib.idle_add(names.extend, [Gtk.StringObject.new(name) for name in found])
    GLib.idle_add(names.finish)


class Names(Autocomplete.Source):
    def do_autocompletion_list_for_trigger(
        self, context: Autocomplete.Context, _trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        folder = os.path.expanduser(os.path.dirname(context.get_text(0, context.get_caret())))
        names = Autocomplete.AsyncList(incomplete=False)  # Typing on only narrows the folder.
        threading.Thread(target=read, args=(folder or ".", names), daemon=True).start()
        return names


def activate(app: Gtk.Application) -> None:
    entry = Gtk.Entry(width_chars=40)
    entry.connect("activate", lambda _: print(entry.get_text(), flush=True))
    completion = Autocomplete.Completion(editable=entry, inline_completion=True)
    completion.add_source(Names(separators="/", open_on_empty=True, case_matching="insensitive"))
    completion.set_accels_for_action("completion.cycle", ["Tab"])
    Gtk.Window(application=app, child=entry).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
