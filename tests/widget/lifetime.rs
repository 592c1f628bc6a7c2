//! Nothing outlives its view.

use crate::harness::*;

type Watched = Vec<glib::WeakRef<glib::Object>>;

/// Opens the list of a new view in the fixture's window, and returns all that took part.
fn use_a_view(f: &mut Fixture, ours: bool, documentation: Option<&str>) -> Watched {
    let item = Item::new("hello");
    item.set_documentation(documentation);
    let items = store(&[item.clone(), Item::new("help")]);
    f.view = if ours {
        glib::Object::builder::<AutocompleteTextView>().property("items", &items).build().upcast()
    } else {
        gtk::TextView::new()
    };
    f.completion = Completion::new(&f.view);
    if !ours {
        f.completion.add_source(&Source::new(&items));
        f.completion.add_source(&WordSource::new());
    }
    f.view.set_size_request(300, 100);
    f.window.set_child(Some(&f.view));
    f.view.grab_focus();
    f.input("he").expect_rows(&["hello", "help"]);

    let mut objects: Vec<glib::Object> = vec![
        f.view.clone().upcast(),
        f.buffer().upcast(),
        f.completion.clone().upcast(),
        f.completion.matches().upcast(),
        items.upcast(),
        item.upcast(),
    ];
    objects.extend(f.completion.sources().into_iter().map(Cast::upcast));
    // The display has one tooltip, which it lends to whatever is under the pointer.
    let is_own =
        |it: &gtk::Widget| it.native().is_none_or(|it| it.type_().name() != "GtkTooltipWindow");
    objects
        .extend(descendants::<gtk::Widget>(&f.view).into_iter().filter(is_own).map(Cast::upcast));
    objects.iter().map(ObjectExt::downgrade).collect()
}

fn alive(watched: &Watched) -> Vec<&'static str> {
    watched.iter().filter_map(|weak| Some(weak.upgrade()?.type_().name())).collect()
}

/// Otherwise the heap also holds the messages that wait for a slow accessibility bus, and the freed
/// blocks that GLib and malloc keep for a while.
const STEADY_HEAP: [(&str, &str); 3] = [
    ("GTK_A11Y", "test"),
    ("G_SLICE", "always-malloc"),
    ("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0"),
];

/// A block of 50 kB in cairo comes and goes, however few the rounds are. So a short run of views
/// finds a leak of 1 kB for each, and the long run one of 100 bytes.
const MOST_GROWTH: usize = 100_000;

/// The bytes that the process has from malloc, which Rust and GLib share.
fn heap_in_use() -> usize {
    #[repr(C)]
    struct Mallinfo2([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Mallinfo2;
    }
    let Mallinfo2([_, _, _, _, mapped, _, _, allocated, _, _]) = mallinfo2();
    mapped + allocated
}

#[gtk::test]
fn destroying_the_window_with_the_list_open_finalises_everything() {
    for ours in [true, false] {
        let mut f = Fixture::words(&[]);
        let watched = use_a_view(&mut f, ours, Some("A greeting"));
        drop(f);
        expect(|| alive(&watched), [""; 0]);
    }
}

#[gtk::test]
fn the_focus_readies_an_unseen_popover_that_goes_with_its_view() {
    let f = Fixture::words(&[]);
    for attach_first in [true, false] {
        let view = gtk::TextView::new();
        if attach_first {
            Completion::new(&view);
        }
        f.window.set_child(Some(&view));
        view.grab_focus();
        wait_for(|| view.has_focus());
        let completion = Completion::new(&view);
        wait_for(|| !descendants::<gtk::Popover>(&view).is_empty());
        assert!(!completion.active() && descendants::<Cell>(&view).is_empty());
        assert!(!descendants::<gtk::Popover>(&view).iter().any(WidgetExt::is_visible));

        let widgets = descendants::<gtk::Widget>(&view).into_iter();
        let watched = widgets.map(|it| it.upcast::<glib::Object>().downgrade()).collect();
        f.window.set_child(gtk::Widget::NONE);
        drop((view, completion));
        expect(|| alive(&watched), [""; 0]);
    }
}

#[gtk::test]
fn many_views_leave_no_object_and_no_memory_behind() {
    if has_run_with(&STEADY_HEAP, "lifetime::many_views") {
        return;
    }
    let mut f = Fixture::words(&[]);
    let (mut previous, mut warm) = (Watched::new(), 0);
    for round in 0..run_length(200, 1100) {
        keep_alive();
        // With no details pane: GDK never frees a surface that has had a popup of its own.
        let watched = use_a_view(&mut f, round % 2 == 0, None);
        expect(|| alive(&previous), [""; 0]);
        previous = watched;
        if round == 99 {
            warm = heap_in_use();
        }
    }
    let growth = heap_in_use().saturating_sub(warm);
    println!("The heap grew by {growth} bytes");
    assert!(growth < MOST_GROWTH);
}

#[gtk::test]
fn many_entries_leave_no_object_and_no_memory_behind() {
    if has_run_with(&STEADY_HEAP, "lifetime::many_entries") {
        return;
    }
    let (mut f, mut previous, mut warm) = (gtk::Editable::fixture(), Watched::new(), 0);
    for round in 0..run_length(160, 300) {
        keep_alive();
        let entry = gtk::Entry::new();
        f.window.set_child(Some(&entry));
        entry.grab_focus();
        (f.completion, f.view) = (Completion::new_for_editable(&entry), entry.upcast());
        let source = Source::new(&strings(&["hello", "help"]));
        f.completion.add_source(&source);
        f.input("he").expect_rows(&["hello", "help"]);
        expect(|| alive(&previous), [""; 0]);
        let widgets = descendants::<gtk::Widget>(&f.view).into_iter().map(Cast::upcast);
        let objects = widgets.chain([
            source.upcast(),
            f.view.clone().upcast(),
            f.completion.clone().upcast(),
        ]);
        previous = objects.map(|it: glib::Object| it.downgrade()).collect();
        if round == 99 {
            warm = heap_in_use();
        }
    }
    let growth = heap_in_use().saturating_sub(warm);
    println!("The heap grew by {growth} bytes");
    assert!(growth < MOST_GROWTH);
}

#[gtk::test]
fn an_index_does_not_keep_its_model() {
    let (view, f) = Scripted::shown(&[]);
    let source = Source::new(&strings(&["hello"]));
    view.completion().add_source(&source);
    f.input("h").accept();
    let model = source.items().unwrap().downgrade();
    source.set_items(gio::ListModel::NONE);
    assert!(model.upgrade().is_none());
}

#[gtk::test]
fn a_buffer_that_is_replaced_goes_with_its_words() {
    let f = Fixture::source(&WordSource::new());
    // GTK itself keeps a buffer that has had a selection.
    for keys in ["h", "h Escape", "h Tab", "h Down BackSpace"] {
        f.set("hello ").press(keys);
        let old = vec![f.buffer().upcast::<glib::Object>().downgrade()];
        f.view.set_buffer(Some(&gtk::TextBuffer::new(None)));
        expect(|| (keys, alive(&old)), (keys, Vec::new()));
    }
}
