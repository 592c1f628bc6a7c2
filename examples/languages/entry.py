"""Completes the names of cities in an entry. Type "b"."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gtk  # noqa: E402


def activate(app: Gtk.Application) -> None:
    entry = Gtk.Entry()
    cities = Gtk.StringList.new(["bergen", "berlin", "cairo"])
    completion = Autocomplete.Completion.new_for_editable(entry)
    completion.add_source(Autocomplete.Source.new(cities))
    Gtk.Window(application=app, child=entry).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
