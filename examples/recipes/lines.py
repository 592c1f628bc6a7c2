"""Suggests whole earlier lines, as a shell does. Tab takes one, and Ctrl+Right a word of it."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, Gtk  # noqa: E402


class Lines(Autocomplete.Source):
    def do_autocompletion_list_for_trigger(
        self, context: Autocomplete.Context, _trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        earlier = context.get_text_before(20_000).split("\n")[:-1]
        return Gtk.StringList.new([line.strip() for line in reversed(earlier)])


def activate(app: Gtk.Application) -> None:
    view = Gtk.TextView(monospace=True, wrap_mode=Gtk.WrapMode.WORD_CHAR)
    completion = Autocomplete.Completion(view=view, ghost_text=True, popup_completion=False)
    completion.add_source(Lines(separators="\n"))
    Gtk.Window(application=app, child=view, default_width=400, default_height=300).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
