"""Runs whole programs: the examples, and subclasses in four languages against an installation.

scripts/test runs it on a display, with STAGE as meson's DESTDIR for the prefix /usr, and with
EXAMPLES as the folder of the compiled Rust examples.
"""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from xml.etree import ElementTree

import pyatspi
from gi.repository import Atspi

ROOT = Path(__file__).resolve().parent.parent
PEOPLE = ROOT / "examples/languages"
RECIPES = ROOT / "examples/recipes"
OVERRIDES = ROOT / "tests/languages"
PREFIX = Path(os.environ["STAGE"]) / "usr"
METHODS = [
    "trigger_for_current_position",
    "range_for_current_position",
    "autocompletion_list_for_trigger",
    "item_matches_filter",
    "text_for_object",
    "cell_type_for_trigger",
    "insert_object",
]

os.environ.update(
    G_DEBUG="fatal-warnings",
    LD_LIBRARY_PATH=str(PREFIX / "lib"),
    GI_TYPELIB_PATH=str(PREFIX / "lib/girepository-1.0"),
    PKG_CONFIG_PATH=str(PREFIX / "lib/pkgconfig"),
)
scratch = tempfile.TemporaryDirectory()


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, timeout=60).stdout


def command_for(source):
    """Compiles a program if its language needs that."""
    program = f"{scratch.name}/{source.name}.out"
    options = ["--cflags", "--libs", f"--define-variable=prefix={PREFIX}"]
    flags = run("pkg-config", *options, "gtk-autocomplete-1").split()
    flags += run("pkg-config", "--cflags", "--libs", "gtk4").split()
    if source.suffix == ".py":
        return [sys.executable, source]
    if source.suffix == ".js":
        return ["gjs", "-m", source]
    if source.suffix == ".c":
        run("cc", "-g", "-Wall", "-Werror", source, "-o", program, *flags)
    else:
        vala = [f"--vapidir={PREFIX}/share/vala/vapi", "--pkg=gtk-autocomplete-1", "--Xcc=-w"]
        run(
            "valac",
            *vala,
            "-d",
            scratch.name,
            source,
            "-o",
            program,
            *(f"--Xcc={f}" for f in flags),
        )
    return [program]


def walk(node):
    node.clear_cache()
    yield node
    for child in node:
        if child is not None:
            yield from walk(child)


class Window:
    """The window of a running program, as a screen reader finds it."""

    def __init__(self, process, patience):
        self.process = process
        self.patience = patience

    def texts(self, role):
        apps = pyatspi.Registry.getDesktop(0)
        apps.clear_cache()
        ours = [app for app in apps if app and app.get_process_id() == self.process.pid]
        nodes = [node for app in ours for node in walk(app) if node.getRole() == role]
        if role == pyatspi.ROLE_LABEL:
            return [node.name for node in nodes]
        return [Atspi.Text.get_text(it, 0, Atspi.Text.get_character_count(it)) for it in nodes]

    def expect(self, role, text):
        deadline, found = time.monotonic() + self.patience, None
        while self.process.poll() is None and time.monotonic() < deadline:
            # A widget may go while it is being asked.
            with contextlib.suppress(Exception):
                found = self.texts(role)
                if text in found:
                    return
            time.sleep(0.05)
        raise AssertionError(f"{text!r} is not in {found}")

    def write(self, typed, result):
        run("xdotool", "type", "--delay", "40", typed)
        self.expect(pyatspi.ROLE_TEXT, result)

    def complete(self, typed, label, result, keys=("Return",)):
        run("xdotool", "type", typed)
        self.expect(pyatspi.ROLE_LABEL, label)
        run("xdotool", "key", *keys)
        self.expect(pyatspi.ROLE_TEXT, result)


@contextlib.contextmanager
def running(*command, patience=15, folder=PEOPLE):
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            search = ["search", "--sync", "--all", "--onlyvisible", "--pid", str(process.pid)]
            run("xdotool", *search, "--name", "", "windowactivate", "--sync")
            window = Window(process, patience)
            window.expect(pyatspi.ROLE_TEXT, "")
            yield window
            run("xdotool", "key", "alt+F4")
            assert process.wait(patience) == 0
            window.output = process.stdout.read().splitlines()
        finally:
            process.kill()


def example(name):
    return running(Path(os.environ["EXAMPLES"]) / name)


class Entries(unittest.TestCase):
    def test_python_example(self):
        with running(sys.executable, PEOPLE / "entry.py") as window:
            window.complete("berl", "berlin", "berlin", keys=("Down", "Return"))

    def test_the_manuals_blueprint_compiles_and_loads(self):
        manual = (ROOT / "docs/entries.md").read_text()
        source = Path(scratch.name) / "entry.blp"
        source.write_text(manual.split("```blueprint\n")[1].split("```")[0])
        folders = f"{PREFIX}/share:/usr/share"
        compile = ["env", f"XDG_DATA_DIRS={folders}", "blueprint-compiler", "compile", source]
        load = """
import sys, gi
gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, Gtk
Autocomplete.init()
builder = Gtk.Builder.new_from_string(sys.argv[1], -1)
it = builder.get_object("completion")
print(it.get_editable() == builder.get_object("city"), it.get_preselect(), len(it.get_sources()))
"""
        self.assertEqual(run(sys.executable, "-c", load, run(*compile)), "True False 1\n")


class Getters(unittest.TestCase):
    def test_a_subclasses_getter_may_call_another(self):
        program = """
import gi
gi.require_versions({"Gtk": "4.0", "Autocomplete": "1"})
from gi.repository import Autocomplete, GObject
class Titled(Autocomplete.MarkerSource):
    @GObject.Property(type=str)
    def title(self):
        return "After " + self.get_marker()
print(Titled().get_title())
"""
        self.assertEqual(run("timeout", "20", sys.executable, "-c", program), "After @\n")


def recipe(name, **options):
    return running(*command_for(RECIPES / name), **options)


class Recipes(unittest.TestCase):
    def test_python_ones_are_short(self):
        self.assertLessEqual(max(it.read_text().count("\n") for it in RECIPES.glob("*.py")), 60)

    def test_getting_started(self):
        page = (ROOT / "docs/getting-started.md").read_text()
        [unit], code = (re.findall(rf"```{it}\n(.*?)```", page, re.S) for it in ["xml", "python"])
        Path(scratch.name, "unit.ui").write_text(unit)
        with running(sys.executable, "-c", "".join(code), folder=scratch.name) as window:
            window.complete("@am", "amir", "@amir ")
            window.complete("3 kilom", "📏", "@amir 3 kilometres")
            window.complete(" #4", "A bug", "@amir 3 kilometres #47 ")
        self.assertEqual(window.output, ["@", "unit", "#"])

    def test_chat(self):
        with recipe("chat.py") as window:
            window.write("Hi @Mire\rand @ada2\r:tada:\rSee `@ad\rDone.", "Done.")
        self.assertEqual(window.output, ["Hi <@zq7> and <@ada2> 🎉", "See `@ad"])

    def test_commands(self):
        with recipe("commands.py") as window:
            window.write("/help\r/st\rb\r\r/th\t\t\rOK", "OK")
        self.assertEqual(window.output, ["/help", "/status busy", "/theme dark"])

    def test_nicks(self):
        with recipe("nicks.py") as window:
            window.write("mi\t\tHi, mx\t!\rAsk \t\rOK", "OK")
        self.assertEqual(window.output, ["mira: Hi, mx!", "Ask mira"])

    def test_address(self):
        with recipe("address.py") as window:
            window.write("example.c\rExa\rnew.net\rne", "new.net")
            run("xdotool", "key", "Down", "shift+Delete")
            window.complete("w", "Search for “new”", "new", keys=("Up", "Return"))
        self.assertEqual(window.output, ["https://example.com/news"] * 2 + ["new.net", "new"])

    def test_path(self):
        for name in ["Documents/Taxes", "Documents/Travel", "Music"]:
            Path(scratch.name, "home", name).mkdir(parents=True)
        with recipe("path.py", folder=f"{scratch.name}/home") as window:
            window.complete("doc", "Documents/", "Documents/", keys=("Tab",))
            window.complete("tr", "Travel/", "Documents/Travel/")
        self.assertEqual(window.output, ["Documents/Travel/"])

    def test_recipients(self):
        anna, bob = '"Berg, Anna" <anna@example.org>, ', "Bob Tanaka <bob@example.net>, "
        with recipe("recipients.c") as window:
            window.write('"Berg, An\rtan\r', anna + bob)
            run("xdotool", "key", "Home")
            window.write("bob\r", bob + anna + bob)
            run("xdotool", "key", "ctrl+a")
            window.write("rob@example.net\r!", "rob@example.net!")

    def test_tasks(self):
        with recipe("tasks.py") as window:
            window.write("Buy #ho\r@er\r@ur\rmilk\rOK", "OK")
        self.assertEqual(window.output, ["Buy milk | Home | errand, urgent"])

    def test_tags(self):
        with recipe("tags.js") as window:
            window.write("Ho\rho\rho\r", "holiday, home, ho")

    def test_combo(self):
        with recipe("combo.vala") as window:
            window.write("sao\r", "São Paulo")
            click = ["mousemove", "--window", "%1", "--sync"]
            size = run("xdotool", "getactivewindow", "getwindowgeometry").split()[-1].split("x")
            run("xdotool", "getactivewindow", *click, str(int(size[0]) - 16), "16", "click", "1")
            window.complete("", "Cairo", "Cairo", keys=("Down", "Return"))

    def test_notes(self):
        with recipe("notes.py") as window:
            window.write("[[gar\r [[Seeds\r [[see\r", "[[Garden Plan]] [[Seeds]] [[Seeds]]")
            run("xdotool", "key", "ctrl+a")
            typed = "[[Garden Plan|my beds\r[[Garden Plan]\r[[Garden Plan#See"
            window.write(f"{typed}\r", typed.replace("\r", "\n") + "ds]]")
        self.assertEqual(window.output, ["Seeds"])

    def test_lines(self):
        with recipe("lines.py") as window:
            window.write("git log -p\rgit\rgit l\t\r", "git log -p\ngit\ngit log -p\n")

    def test_editor(self):
        with example("editor") as window:
            window.write("main\trun\t\r", 'if __name__ == "__main__":\n    run()\n')


class RustExamples(unittest.TestCase):
    def test_word_list(self):
        with example("word_list") as window:
            window.complete("apr", "apricot", "apricot")

    def test_smallest(self):
        with example("smallest") as window:
            window.complete("ho", "howdy", "howdy")

    def test_paper(self):
        with example("paper") as window:
            window.complete("@tu", "On Computable Numbers", "@turing1936")
            window.complete(" $\\inf", "∞", "@turing1936 $\\infty")

    def test_mentions(self):
        with example("mentions") as window:
            window.complete("@zo", "Zoë", "@Zoë ")
            window.complete(":tada", "🎉", "@Zoë 🎉")

    def test_http_cancels_stale_requests(self):
        with example("http") as window:
            run("xdotool", "type", "--delay", "200", "ber")
            window.complete("l", "berlin", "berlin")
        self.assertIn("/berl answered", window.output)
        self.assertTrue(any(line.endswith("cancelled") for line in window.output), window.output)


class Languages(unittest.TestCase):
    def test_each_example_completes_with_its_own_row(self):
        for language in ["c", "py", "js", "vala"]:
            with self.subTest(language), running(*command_for(PEOPLE / f"people.{language}")) as it:
                it.complete("am", "Amir Example", "amir")

    def test_every_method_is_overridden_and_chained_up(self):
        for language in ["c", "py", "js", "vala"]:
            with self.subTest(language):
                lines = run(*command_for(OVERRIDES / f"overrides.{language}")).splitlines()
                results = [line for line in lines if line.startswith("=")]
                self.assertEqual(results, ["= hello", "= hello", "= he-late", "= he0"])
                view = lines.index("= hello")
                for calls in [lines[:view], lines[view + 1 : -3]]:
                    self.assertEqual(list(dict.fromkeys(calls)), METHODS)

    def test_the_python_in_the_manual_lists_its_words(self):
        code = (ROOT / "docs/languages.md").read_text().split("```python")[1].split("```")[0]
        ask = "print(len(View().autocompletion_list_for_trigger(Autocomplete.Trigger())))"
        self.assertEqual(run(sys.executable, "-c", code + ask), "3\n")

    def test_a_python_worker_may_be_the_last_to_hold_its_list(self):
        self.assertEqual(run(sys.executable, OVERRIDES / "worker.py"), "hello\n")

    def test_the_folder_that_an_app_binds_our_domain_to_stays(self):
        program = """
import locale, sys, gi
gi.require_version("Autocomplete", "1")
from gi.repository import Autocomplete, GLib
locale.setlocale(locale.LC_ALL, "")
locale.bindtextdomain("gtk-autocomplete", sys.argv[1])
try:
    Autocomplete.History().restore(GLib.Variant("s", ""))
except GLib.Error as error:
    print(error.message, locale.bindtextdomain("gtk-autocomplete", None))
"""
        folder = PREFIX / "share/locale"
        said = run("env", "LANGUAGE=de", sys.executable, "-c", program, folder)
        self.assertTrue(said.endswith(f" {folder}\n") and "beschädigt" in said, said)

    def test_an_override_may_return_null(self):
        self.assertEqual(run(*command_for(OVERRIDES / "overrides.c"), "null"), "= hello\n" * 4)

    def test_the_c_example_is_clean_under_valgrind(self):
        report = f"{scratch.name}/valgrind.xml"
        valgrind = ["env", "G_SLICE=always-malloc", "valgrind", "--leak-check=full", "--xml=yes"]
        valgrind += ["--num-callers=30", "--show-leak-kinds=definite", f"--xml-file={report}"]
        with running(*valgrind, *command_for(PEOPLE / "people.c"), patience=120) as window:
            window.complete("am", "Amir Example", "amir")
        ours = []
        for error in ElementTree.parse(report).iter("error"):
            files = " ".join(file.text for file in error.iter("obj"))
            # Fontconfig keeps offsets in place of pointers, which looks like a leak.
            if "libgtk-autocomplete" in files and "libfontconfig" not in files:
                ours.append([error.findtext("kind"), *(name.text for name in error.iter("fn"))])
        self.assertEqual(ours, [])


if __name__ == "__main__":
    unittest.main(verbosity=2)
