"""Completes a name inside a Flatpak, and prints the text."""

import os

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GLib, Gtk  # noqa: E402


def wait_for(state):
    while not state():
        GLib.MainContext.default().iteration(True)


assert os.path.exists("/.flatpak-info")
view = Gtk.TextView()
completion = Autocomplete.Completion.new(view)
completion.add_source(Autocomplete.MarkerSource.new("@", Gtk.StringList.new(["zoë", "amir"])))
window = Gtk.Window(child=view, visible=True)
wait_for(lambda: window.is_active() and view.get_width())
for key in "@zo":
    view.emit("insert-at-cursor", key)
wait_for(completion.get_active)
completion.accept()
print(f"[{view.get_buffer().props.text}]")
