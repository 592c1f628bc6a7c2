// Subclasses in Vala. It prints what tests/programs.py expects of every language.

using Autocomplete;

void called (string method) {
    print ("%s\n", method.split (".")[1]);
}

class MyView : TextView {
    public override Trigger? trigger_for_current_position () {
        called (Log.METHOD);
        return base.trigger_for_current_position ();
    }

    public override void range_for_current_position (out int start, out int end) {
        called (Log.METHOD);
        base.range_for_current_position (out start, out end);
    }

    public override ListModel? autocompletion_list_for_trigger (Trigger trigger) {
        called (Log.METHOD);
        return base.autocompletion_list_for_trigger (trigger);
    }

    public override void item_matches_filter (Object item, string filter, out double score) {
        called (Log.METHOD);
        base.item_matches_filter (item, filter, out score);
    }

    public override string? text_for_object (Object item) {
        called (Log.METHOD);
        return base.text_for_object (item);
    }

    public override string? cell_type_for_trigger (Trigger trigger, Object item) {
        called (Log.METHOD);
        return base.cell_type_for_trigger (trigger, item);
    }

    public override void insert_object (Trigger trigger, Object item, int start, int end) {
        called (Log.METHOD);
        base.insert_object (trigger, item, start, end);
    }
}

class MySource : Autocomplete.Source {
    public override Trigger? trigger_for_current_position (Context context) {
        called (Log.METHOD);
        return base.trigger_for_current_position (context);
    }

    public override void range_for_current_position (Context context, out int start, out int end) {
        called (Log.METHOD);
        base.range_for_current_position (context, out start, out end);
    }

    public override ListModel? autocompletion_list_for_trigger (Context context, Trigger trigger) {
        called (Log.METHOD);
        return base.autocompletion_list_for_trigger (context, trigger);
    }

    public override void item_matches_filter (Context context, Object item, string filter, out double score) {
        called (Log.METHOD);
        base.item_matches_filter (context, item, filter, out score);
    }

    public override string? text_for_object (Context context, Object item) {
        called (Log.METHOD);
        return base.text_for_object (context, item);
    }

    public override string? cell_type_for_trigger (Context context, Trigger trigger, Object item) {
        called (Log.METHOD);
        return base.cell_type_for_trigger (context, trigger, item);
    }

    public override void insert_object (Context context, Trigger trigger, Object item, int start, int end) {
        called (Log.METHOD);
        base.insert_object (context, trigger, item, start, end);
    }
}

class Late : Autocomplete.Source {
    public override ListModel? autocompletion_list_for_trigger (Context context, Trigger trigger) {
        var answer = new AsyncList ();
        Idle.add (() => {
            answer.extend ({ new Item ("he-late") });
            answer.finish ();
            return false;
        });
        return answer;
    }
}

class Counting : TextView {
    public int reads;

    public override string? text_for_object (Object item) {
        reads++;
        return base.text_for_object (item);
    }
}

void complete (Gtk.TextView view, Autocomplete.Source? source = null) {
    var completion = new Autocomplete.Completion (view);
    if (source != null)
        completion.add_source (source);
    var window = new Gtk.Window () { child = view };
    window.present ();
    while (!window.is_active)
        MainContext.default ().iteration (true);
    foreach (var letter in new string[] { "h", "e" }) {
        view.buffer.insert_interactive_at_cursor (letter, -1, true);
        do
            MainContext.default ().iteration (true);
        while (completion.loading || !completion.active);
    }
    completion.accept ();
    print ("= %s\n", view.buffer.text);
    window.destroy ();
}

void main () {
    Autocomplete.init ();
    var hello = new Gtk.StringList ({ "hello" });
    complete (new MyView () { items = hello });
    complete (new Gtk.TextView (), new MySource () { items = hello });
    complete (new Gtk.TextView (), new Late ());

    var words = new Gtk.StringList (null);
    for (var number = 0; number < 2000; number++)
        words.append (@"he$number");
    var counting = new Counting () { items = words };
    complete (counting);
    assert (2000 <= counting.reads < 2100);
}
