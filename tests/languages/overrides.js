// Subclasses in JavaScript. It prints what tests/programs.py expects of every language.

import Autocomplete from 'gi://Autocomplete?version=1';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

Gtk.init();

const METHODS = [
    'trigger_for_current_position', 'range_for_current_position', 'autocompletion_list_for_trigger',
    'item_matches_filter', 'text_for_object', 'cell_type_for_trigger', 'insert_object',
];

function chaining(parent, GTypeName) {
    class Child extends parent {}
    for (const method of METHODS) {
        Child.prototype[`vfunc_${method}`] = function (...args) {
            print(method);
            return parent.prototype[`vfunc_${method}`].call(this, ...args);
        };
    }
    return GObject.registerClass({GTypeName}, Child);
}

const Late = GObject.registerClass(class Late extends Autocomplete.Source {
    vfunc_autocompletion_list_for_trigger(context, _trigger) {
        const answer = new Autocomplete.AsyncList();
        GLib.idle_add(GLib.PRIORITY_DEFAULT_IDLE, () => {
            answer.extend([Autocomplete.Item.new('he-late')]);
            answer.finish();
            return GLib.SOURCE_REMOVE;
        });
        return answer;
    }
});

let reads = 0;
const Counting = GObject.registerClass(class Counting extends Autocomplete.TextView {
    vfunc_text_for_object(item) {
        reads++;
        return item.string;
    }
});

function complete(view, source) {
    const completion = Autocomplete.Completion.new(view);
    if (source)
        completion.add_source(source);
    const window = new Gtk.Window({child: view});
    window.present();
    while (!window.is_active)
        GLib.MainContext.default().iteration(true);
    for (const letter of 'he') {
        view.buffer.insert_interactive_at_cursor(letter, -1, true);
        do
            GLib.MainContext.default().iteration(true);
        while (completion.loading || !completion.active);
    }
    completion.accept();
    print('=', view.buffer.text);
    window.destroy();
}

const items = Gtk.StringList.new(['hello']);
// It scores "hello" with a fraction, which has to survive both ways.
const matching_algorithm = Autocomplete.MatchingAlgorithm.PREFIX_SUFFIX_SORTED;
complete(new (chaining(Autocomplete.TextView, 'MyView'))({items, matching_algorithm}));
complete(new Gtk.TextView(), new (chaining(Autocomplete.Source, 'MySource'))({items}));
complete(new Gtk.TextView(), new Late());
complete(new Counting({items: Gtk.StringList.new(Array.from({length: 2000}, (_, at) => `he${at}`))}));
if (reads < 2000 || reads >= 2100)
    throw new Error(`an index reads each key once, but there were ${reads} reads`);
