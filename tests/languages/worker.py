"""A worker that outlives its request, and so is the last to hold the list and the context."""

import threading

import gi

gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GLib, Gtk  # noqa: E402

closed = threading.Event()


def work(context, answer):
    GLib.idle_add(answer.extend, [Autocomplete.Item.new(context.get_filter() + "ello")])
    closed.wait()


class Threaded(Autocomplete.Source):
    def do_autocompletion_list_for_trigger(self, context, trigger):
        answer = Autocomplete.AsyncList()
        self.worker = threading.Thread(target=work, args=(context, answer))
        self.worker.start()
        return answer


view, source, loop = Gtk.TextView(), Threaded(), GLib.MainContext.default()
completion = Autocomplete.Completion.new(view)
completion.add_source(source)
window = Gtk.Window(child=view)
window.present()
while not window.is_active():
    loop.iteration(True)
view.get_buffer().insert_interactive_at_cursor("h", -1, True)
while not completion.dup_selected_item():
    loop.iteration(True)
print(completion.dup_selected_item().get_key())
completion.hide()
closed.set()
source.worker.join()
while loop.iteration(False):
    pass
