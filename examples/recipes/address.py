"""An address bar that learns. Type "exa". Shift+Delete forgets the chosen address."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, Gtk  # noqa: E402

addresses, history = Gio.ListStore(), Autocomplete.History()


class Search(Autocomplete.Source):
    def do_autocompletion_list_for_trigger(
        self, context: Autocomplete.Context, _trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        typed, rows = context.get_filter(), Gio.ListStore()
        rows.append(Autocomplete.Item(key=typed, insert_text=typed, label=f"Search for “{typed}”"))
        return rows


def remember(address: str) -> None:
    if "." in address and all(item.get_key() != address for item in addresses):
        host = address.split("://")[-1].removeprefix("www.")
        addresses.append(Autocomplete.Item(key=address, keywords=[host]))


def go(entry: Gtk.Entry) -> None:
    print(entry.get_text(), flush=True)
    remember(entry.get_text())
    entry.select_region(0, -1)


def forget(entry: Gtk.Entry, *_: object) -> bool:
    item = Autocomplete.Completion.new_for_editable(entry).dup_selected_item()
    found, position = addresses.find(item) if item else (False, 0)
    if found:
        history.forget("default", item.get_key())
        addresses.remove(position)
    return bool(found)


def activate(app: Gtk.Application) -> None:
    remember("https://www.example.org/")
    remember("https://example.com/news")
    entry, keys = Gtk.Entry(width_chars=40), Gtk.ShortcutController(propagation_phase="capture")
    entry.connect("activate", go)
    trigger = Gtk.ShortcutTrigger.parse_string("<Shift>Delete")
    keys.add_shortcut(Gtk.Shortcut.new(trigger, Gtk.CallbackAction.new(forget)))
    entry.add_controller(keys)
    options = dict(inline_completion=True, inline_best_match=True, inline_selection=True)
    completion = Autocomplete.Completion(editable=entry, history=history, **options)
    completion.add_source(Autocomplete.Source(items=addresses, case_matching="insensitive"))
    completion.add_source(Search(prefiltered=True, pinned=True))
    completion.connect("accepted", lambda *_: go(entry))
    Gtk.Window(application=app, child=entry).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
