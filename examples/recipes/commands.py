"""Slash commands with arguments. Type "/", and send with Enter."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, Gtk  # noqa: E402

# What may follow each start of a line. A word that ends in a space needs another one.
NEXT = {
    "/": ["help", "helpers", "status ", "theme "],
    "/status ": ["away", "busy", "online"],
    "/theme ": ["dark", "light"],
}


def split(context: Autocomplete.Context) -> tuple[str, str]:
    """The line before the word that is being typed, and that word."""
    line = context.get_text(0, context.get_caret())
    start = max(line.rfind(" ") + 1, 1)
    return line[:start], line[start:]


class Commands(Autocomplete.Source):
    def do_trigger_for_current_position(
        self, context: Autocomplete.Context
    ) -> Autocomplete.Trigger | None:
        before, word = split(context)
        # A whole command has no list, so Enter sends it at once.
        if before not in NEXT or word in NEXT[before]:
            return None
        return Autocomplete.Trigger.new(before)

    def do_range_for_current_position(self, context: Autocomplete.Context) -> tuple[int, int]:
        return len(split(context)[0]), context.get_caret()

    def do_autocompletion_list_for_trigger(
        self, _context: Autocomplete.Context, trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        rows = Gio.ListStore()
        for word in NEXT[trigger.get_name()]:
            rows.append(Autocomplete.Item(key=word, continues=word.endswith(" ")))
        return rows


def send(entry: Gtk.Entry) -> None:
    print(entry.get_text(), flush=True)
    entry.set_text("")


def activate(app: Gtk.Application) -> None:
    entry = Gtk.Entry()
    completion = Autocomplete.Completion(editable=entry, preselect=True)
    completion.add_source(Commands())
    entry.connect("activate", send)
    Gtk.Window(application=app, child=entry, default_width=400).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
