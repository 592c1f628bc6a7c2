"""Completes people by their nickname, each in a row from person.ui. Type "a"."""

from pathlib import Path

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, GObject, Gtk  # noqa: E402


class Person(GObject.Object):
    __gtype_name__ = "Person"

    # A property of this name is what is matched and inserted.
    key = GObject.Property(type=str)
    full_name = GObject.Property(type=str)


people = Gio.ListStore(item_type=Person)
people.append(Person(key="ada", full_name="Ada Sample"))
people.append(Person(key="amir", full_name="Amir Example"))


class PeopleView(Autocomplete.TextView):
    def do_trigger_for_current_position(self) -> Autocomplete.Trigger:
        return Autocomplete.Trigger.new("person")

    def do_autocompletion_list_for_trigger(self, trigger: Autocomplete.Trigger) -> Gio.ListModel:
        return people


def activate(app: Gtk.Application) -> None:
    view = PeopleView()
    view.get_completion().add_cell_search_path(str(Path(__file__).parent))
    Gtk.Window(application=app, child=view).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
