// Completes people by their nickname, each in a row from person.ui. Type "a".
//
//     gjs -m people.js

import Autocomplete from 'gi://Autocomplete?version=1';
import Gio from 'gi://Gio';
import GObject from 'gi://GObject';
import Gtk from 'gi://Gtk?version=4.0';

const text = name => GObject.ParamSpec.string(name, null, null, GObject.ParamFlags.READWRITE, '');

const Person = GObject.registerClass({
    GTypeName: 'Person',
    // A property named "key" is what is matched and inserted.
    Properties: {'key': text('key'), 'full-name': text('full-name')},
}, class Person extends GObject.Object {});

const people = new Gio.ListStore({item_type: Person});
people.append(new Person({key: 'ada', full_name: 'Ada Sample'}));
people.append(new Person({key: 'amir', full_name: 'Amir Example'}));

const PeopleView = GObject.registerClass(class PeopleView extends Autocomplete.TextView {
    vfunc_trigger_for_current_position() {
        return Autocomplete.Trigger.new('person');
    }

    vfunc_autocompletion_list_for_trigger(_trigger) {
        return people;
    }
});

const app = new Gtk.Application();
app.connect('activate', () => {
    const view = new PeopleView();
    view.completion.add_cell_search_path(Gio.File.new_for_uri(import.meta.url).get_parent().get_path());
    new Gtk.Window({application: app, child: view}).present();
});
app.run([]);
