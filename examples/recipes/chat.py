"""A chat composer that sends the ids of its mentions. Type "@" or ":ta", and send with Enter."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gdk, Gio, Gtk  # noqa: E402

PEOPLE = {"ada": "Ada Sample", "ada2": "Ada Sample", "zq7": "Mirela Rus"}


def send(keys: Gtk.EventController, key: int, _code: int, held: Gdk.ModifierType) -> bool:
    """An Enter that accepts a row never gets this far."""
    if key != Gdk.KEY_Return or held & Gdk.ModifierType.SHIFT_MASK:
        return False
    view = keys.get_widget()
    message = view.get_buffer().props.text
    for token in reversed(Autocomplete.Completion.new(view).get_tokens()):
        message = f"{message[: token.get_start()]}<@{token.get_id()}>{message[token.get_end() :]}"
    print(message, flush=True)
    view.get_buffer().set_text("")
    return True


def activate(app: Gtk.Application) -> None:
    people = Gio.ListStore()
    for handle, name in PEOPLE.items():
        people.append(
            Autocomplete.Item(key=name, token_id=handle, keywords=[handle], detail=handle)
        )
    view, keys = Gtk.TextView(), Gtk.EventControllerKey()
    completion = Autocomplete.Completion.new(view)
    completion.add_source(Autocomplete.MarkerSource(items=people, allow_spaces=True))
    completion.add_source(Autocomplete.EmojiSource())
    keys.connect("key-pressed", send)
    view.add_controller(keys)
    Gtk.Window(application=app, child=view, default_width=400).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
