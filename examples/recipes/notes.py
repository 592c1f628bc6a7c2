"""Links between notes. Type "[[" for a note's title or a new one, and then "#" for a heading."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, GObject, Gtk  # noqa: E402

notes = {"Garden Plan": ["Seeds", "Tools"], "Work Log": ["Monday"]}


class Links(Autocomplete.MarkerSource):
    """Offers the titles, and after a "#" the headings of that note."""

    def do_autocompletion_list_for_trigger(
        self, context: Autocomplete.Context, _trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        title, sign, _ = context.get_filter().partition("#")
        links = [f"{title}#{heading}" for heading in notes.get(title, [])] if sign else list(notes)
        return Gtk.StringList.new(links)


class Create(Autocomplete.MarkerSource):
    """Offers a note that does not exist yet. Its row gives way to a title with the same text."""

    def do_autocompletion_list_for_trigger(
        self, context: Autocomplete.Context, _trigger: Autocomplete.Trigger
    ) -> Gio.ListModel:
        title, rows = context.get_filter(), Gio.ListStore()
        if not set(title) & set("|#[]"):
            rows.append(Autocomplete.Item(key=title, insert_text=title, label=f"Create “{title}”"))
        return rows


def accepted(_: object, source: GObject.Object, _trigger: object, item: GObject.Object) -> None:
    if isinstance(source, Create):
        notes[item.get_key()] = []
        print(item.get_key(), flush=True)


def activate(app: Gtk.Application) -> None:
    view = Gtk.TextView(wrap_mode=Gtk.WrapMode.WORD)
    link = dict(marker="[[", closing_text="]]", allow_spaces=True)
    completion = Autocomplete.Completion(view=view, replace_word=True)
    completion.add_source(Links(**link))
    completion.add_source(Create(prefiltered=True, pinned=True, minimum_length=1, **link))
    completion.add_source(Autocomplete.WordSource(adapt_case=True, minimum_length=3))
    completion.connect("accepted", accepted)
    Gtk.Window(application=app, child=view, default_width=400, default_height=300).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
