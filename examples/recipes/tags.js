// Tags with commas between them. A tag that the entry has is not offered again.
//
//     gjs -m tags.js

import Autocomplete from 'gi://Autocomplete?version=1';
import GObject from 'gi://GObject';
import Gio from 'gi://Gio';
import Gtk from 'gi://Gtk?version=4.0';

const TAGS = ['garden', 'holiday', 'home', 'work'];

const Tags = GObject.registerClass(class Tags extends Autocomplete.Source {
    vfunc_autocompletion_list_for_trigger(context, _trigger) {
        const earlier = context.get_text(0, context.caret).split(',').slice(0, -1);
        const later = context.get_text_after(10000).split(',').slice(1);
        const used = [...earlier, ...later].map(tag => tag.trim().toLowerCase());
        const items = new Gio.ListStore();
        for (const key of TAGS.filter(tag => !used.includes(tag)))
            items.append(new Autocomplete.Item({key, insert_text: `${key}, `}));
        return items;
    }
});

const app = new Gtk.Application();
app.connect('activate', () => {
    const editable = new Gtk.Entry({width_chars: 40});
    const completion = new Autocomplete.Completion({editable, preselect: true, replace_word: true});
    completion.add_source(new Tags({
        separators: ',',
        case_matching: Autocomplete.CaseMatching.INSENSITIVE,
    }));
    new Gtk.Window({application: app, child: editable}).present();
});
app.run([]);
