// Completes people by their nickname, each in a row from person.ui. Type "a".
//
//     valac --pkg gtk-autocomplete-1 people.vala && ./people

class Person : Object {
    // A property of this name is what is matched and inserted.
    public string key { get; construct; }
    public string full_name { get; construct; }

    public Person (string key, string full_name) {
        Object (key: key, full_name: full_name);
    }
}

class PeopleView : Autocomplete.TextView {
    ListStore people = new ListStore (typeof (Person));

    construct {
        people.append (new Person ("ada", "Ada Sample"));
        people.append (new Person ("amir", "Amir Example"));
        completion.add_cell_search_path (".");
    }

    public override Autocomplete.Trigger? trigger_for_current_position () {
        return new Autocomplete.Trigger ("person");
    }

    public override ListModel? autocompletion_list_for_trigger (Autocomplete.Trigger trigger) {
        return people;
    }
}

int main () {
    var app = new Gtk.Application (null, 0);
    app.activate.connect (() => {
        new Gtk.Window () { application = app, child = new PeopleView () }.present ();
    });
    return app.run ();
}
