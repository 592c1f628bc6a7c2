"""Subclasses in Python. It prints what tests/programs.py expects of every language."""

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GLib, Gtk  # noqa: E402

METHODS = [
    "trigger_for_current_position",
    "range_for_current_position",
    "autocompletion_list_for_trigger",
    "item_matches_filter",
    "text_for_object",
    "cell_type_for_trigger",
    "insert_object",
]


def chaining(parent):
    def override(method):
        def call(self, *arguments):
            print(method)
            return getattr(parent, f"do_{method}")(self, *arguments)

        return call

    return type(f"My{parent.__name__}", (parent,), {f"do_{it}": override(it) for it in METHODS})


class Late(Autocomplete.Source):
    def do_autocompletion_list_for_trigger(self, context, trigger):
        answer = Autocomplete.AsyncList()

        def fill():
            answer.extend([Autocomplete.Item.new("he-late")])
            answer.finish()

        GLib.idle_add(fill)
        return answer


class Counting(Autocomplete.TextView):
    words = Gtk.StringList.new([f"he{number}" for number in range(2000)])
    reads = 0

    def do_autocompletion_list_for_trigger(self, trigger):
        return self.words

    def do_text_for_object(self, item):
        self.reads += 1
        return item.get_string()


def complete(view, source=None):
    completion = Autocomplete.Completion.new(view)
    if source:
        completion.add_source(source)
    window = Gtk.Window(child=view)
    window.present()
    while not window.is_active():
        GLib.MainContext.default().iteration(True)
    for letter in "he":
        view.get_buffer().insert_interactive_at_cursor(letter, -1, True)
        GLib.MainContext.default().iteration(True)
        while completion.get_loading() or not completion.get_active():
            GLib.MainContext.default().iteration(True)
    completion.accept()
    print("=", view.get_buffer().props.text)
    window.destroy()


hello = Gtk.StringList.new(["hello"])
complete(chaining(Autocomplete.TextView)(items=hello))
complete(Gtk.TextView(), chaining(Autocomplete.Source)(items=hello))
complete(Gtk.TextView(), Late())
counting = Counting()
complete(counting)
assert 2000 <= counting.reads < 2100, "an index reads each key once, for both letters"
