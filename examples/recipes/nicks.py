"""Nicks as in an IRC client: Tab goes through them, and whoever was named last comes first."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gtk  # noqa: E402


class Nicks(Autocomplete.Source):
    def do_insert_object(
        self, context: Autocomplete.Context, _: object, nick: Gtk.StringObject, start: int, end: int
    ) -> None:
        context.replace(start, end, nick.get_string() + (": " if start == 0 else ""))


def send(entry: Gtk.Entry) -> None:
    print(entry.get_text(), flush=True)
    entry.set_text("")


def activate(app: Gtk.Application) -> None:
    nicks = Nicks(
        items=Gtk.StringList.new(["Mike", "mira", "zoe"]),
        case_matching=Autocomplete.CaseMatching.INSENSITIVE,
        separators=" ",
        request_only=True,
        open_on_empty=True,
    )
    entry = Gtk.Entry(width_chars=40)
    entry.connect("activate", send)
    completion = Autocomplete.Completion.new_for_editable(entry)
    completion.add_source(nicks)
    completion.set_history(Autocomplete.History())
    completion.set_accels_for_action("completion.cycle", ["Tab"])
    completion.set_accels_for_action("completion.cycle-back", ["<Shift>Tab"])
    Gtk.Window(application=app, child=entry).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
