# shellcheck shell=bash
# Sourced by the test scripts: the runs of the widget tests that both versions of GTK get.
#
# The caller defines `widget_tests DISPLAY ARGUMENT…`, which runs the tests on a new display of
# that kind, and `desktop_tests DISPLAY DAEMON`, which runs the tests of that daemon beside it.
# The tests on one display run one at a time, since they share its keyboard.

# Builds the tests in the folder tests/$1, and prints the path of their program.
build_tests() {
    cargo test --locked --workspace --all-features --test "$1" --no-run
    cargo test --locked --workspace --all-features --test "$1" --no-run 2>&1 |
        sed -n 's/.*Executable.*(\(.*\))/\1/p'
}

# Runs the commands $1 and $2 at once, and fails if either does. The output of $1 comes last.
# Widget tests mostly wait for frames and keys, so they leave the processor to other work.
side_by_side() {
    "$1" 2>&1 | tac | tac | { "$2" </dev/null; cat; }
}

run_on_x11() {
    widget_tests x11
}

run_on_unusual_x11() {
    GDK_SCALE=2 SCREEN=2560x1600 widget_tests x11 placement::
    NO_BUS=1 widget_tests x11 flow:: items:: keyboard::
    # The other tests of placement expect room under the word, and beside the list.
    ADWAITA=1 SCREEN=360x800 widget_tests x11 cells:: entries:: flow:: items:: keyboard:: markers:: pointer:: \
        at_the_bottom every_opening long_item on_any_screen widens --skip beside_the_list
}

run_on_wayland() {
    # pixman prints its errors past GLib's log, where the tests would not notice them.
    widget_tests wayland entries:: inline:: keyboard:: placement:: --skip in_a_header_bar 2>&1 |
        awk '{ print; fflush() } /\*\*\* BUG/ { failed = 1 } END { exit failed }'
}

run_with_daemons() {
    desktop_tests x11 ibus
    desktop_tests x11 fcitx
    desktop_tests nested fcitx
    desktop_tests x11 orca
}
