"""A chat composer whose mentions become widgets. Type "@" or ":ta", and send with Enter."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gdk, Gio, GObject, Gtk  # noqa: E402

PEOPLE = {"ada": "Ada Sample", "zq7": "Mirela Rus"}


class Mentions(Autocomplete.MarkerSource):
    def do_insert_object(
        self, context: Autocomplete.Context, _: object, item: GObject.Object, start: int, end: int
    ) -> None:
        view = context.get_view()
        if context.replace(start, end, " "):
            anchor = view.get_buffer().create_child_anchor(
                view.get_buffer().get_iter_at_offset(start)
            )
            view.add_child_at_anchor(Gtk.Button(label=f"@{item.get_key()}"), anchor)


def send(keys: Gtk.EventController, key: int, _code: int, held: Gdk.ModifierType) -> bool:
    """An Enter that accepts a row never gets this far."""
    if key != Gdk.KEY_Return or held & Gdk.ModifierType.SHIFT_MASK:
        return False
    buffer, message = keys.get_widget().get_buffer(), ""
    for offset in range(buffer.get_char_count()):
        at = buffer.get_iter_at_offset(offset)
        anchor = at.get_child_anchor()
        message += anchor.get_widgets()[0].get_label() if anchor else at.get_char()
    print(message, flush=True)
    buffer.set_text("")
    return True


def activate(app: Gtk.Application) -> None:
    people = Gio.ListStore()
    for handle, name in PEOPLE.items():
        people.append(Autocomplete.Item(key=handle, keywords=[name], detail=name))
    view, keys = Gtk.TextView(), Gtk.EventControllerKey()
    completion = Autocomplete.Completion.new(view)
    completion.add_source(Mentions(items=people, keep_marker=False, skip_markdown_code=True))
    completion.add_source(Autocomplete.EmojiSource())
    keys.connect("key-pressed", send)
    view.add_controller(keys)
    Gtk.Window(application=app, child=view, default_width=400).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
