"""A task entry. "#" picks its project and "@" a label, and neither stays in the text."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gio, Gtk  # noqa: E402


def choices(marker: str, names: list[str]) -> Autocomplete.MarkerSource:
    """An item with an empty text only removes what was typed for it."""
    items = Gio.ListStore()
    items.splice(0, 0, [Autocomplete.Item(key=name, insert_text="") for name in names])
    return Autocomplete.MarkerSource(marker=marker, items=items, keep_marker=False)


class Task(Gtk.Box):
    def __init__(self) -> None:
        super().__init__(orientation=Gtk.Orientation.VERTICAL, spacing=6)
        self.project, self.labels = "Inbox", set[str]()
        self.summary = Gtk.Label(label=self.describe(), xalign=0)
        entry = Gtk.Entry()
        entry.connect("activate", self.add)
        completion = Autocomplete.Completion.new_for_editable(entry)
        completion.add_source(choices("#", ["Home", "Garden", "Work"]))
        completion.add_source(choices("@", ["errand", "phone", "urgent"]))
        completion.connect("accepted", self.note)
        self.append(entry)
        self.append(self.summary)

    def describe(self) -> str:
        return f"{self.project} | {', '.join(sorted(self.labels))}"

    def note(
        self,
        _completion: Autocomplete.Completion,
        source: Autocomplete.MarkerSource,
        _trigger: Autocomplete.Trigger,
        item: Autocomplete.Item,
    ) -> None:
        if source.get_marker() == "#":
            self.project = item.get_key()
        else:
            self.labels.add(item.get_key())
        self.summary.set_label(self.describe())

    def add(self, entry: Gtk.Entry) -> None:
        print(f"{entry.get_text().strip()} | {self.describe()}", flush=True)
        self.project, self.labels = "Inbox", set()
        self.summary.set_label(self.describe())
        entry.set_text("")


def activate(app: Gtk.Application) -> None:
    Gtk.Window(application=app, child=Task(), default_width=400).present()


app = Gtk.Application()
app.connect("activate", activate)
app.run()
