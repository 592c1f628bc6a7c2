// A combo box that can be typed in. Its arrow and Alt+Down list every city.
//
//     valac --pkg gtk-autocomplete-1 combo.vala && ./combo

int main () {
    var app = new Gtk.Application (null, 0);
    app.activate.connect (() => {
        var cities = new Autocomplete.Source (new Gtk.StringList ({ "Berlin", "Cairo", "São Paulo" }));
        cities.matching_algorithm = FUZZY;
        cities.case_matching = INSENSITIVE;
        cities.ignore_accents = true;

        var entry = new Gtk.Entry () { secondary_icon_name = "pan-down-symbolic" };
        var completion = new Autocomplete.Completion.for_editable (entry);
        completion.add_source (cities);
        completion.preselect = true;
        completion.set_accels_for_action ("completion.show-all", { "<Alt>Down" });
        entry.icon_release.connect (() => completion.show_all ());
        new Gtk.Window () { application = app, child = entry }.present ();
    });
    return app.run ();
}
