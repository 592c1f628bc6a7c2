# shellcheck shell=bash
# Sourced by the test scripts: the runs of the widget tests that both versions of GTK get.
#
# The caller defines `run_tests NAME ARGUMENT…`, which gives the program of tests/NAME to
# scripts/run-tests.

# The tests that LONG_RUNS makes longer.
# shellcheck disable=SC2034
long_runs=(combinations:: twin:: random:: retyping:: no_memory_behind at_random after_any_edits)

# Builds the tests in the folder tests/$1, and prints the path of their program.
build_tests() {
    cargo test --locked --workspace --all-features --test "$1" --no-run
    cargo test --locked --workspace --all-features --test "$1" --no-run 2>&1 |
        sed -n 's/.*Executable.*(\(.*\))/\1/p'
}

# Runs the commands $1 and $2 at once, and fails if either does. The output of $1 comes last.
# Widget tests mostly wait for frames and keys, so they leave the processor to other work.
side_by_side() {
    "$1" 2>&1 | tac | tac | { trap cat EXIT; ("$2") </dev/null; }
}

run_on_unusual_x11() {
    GDK_SCALE=2 SCREEN=2560x1600 run_tests widget placement::
    NO_BUS=1 run_tests widget opening:: items:: keyboard::
    # The other tests of placement expect room under the word, and beside the list.
    ADWAITA=1 SCREEN=360x800 run_tests widget cells:: entries:: opening:: items:: keyboard:: markers:: pointer:: \
        at_the_bottom every_opening long_item on_any_screen widens --skip beside_the_list
}

run_on_wayland() {
    TEST_DISPLAY=wayland run_tests widget entries:: inline:: keyboard:: placement:: --skip in_a_header_bar
}

# Runs the tests of the daemon $2 beside it, on a display of the kind $1.
desktop_tests() {
    TEST_DISPLAY="$1 scripts/with-daemon $2" TEST_JOBS=1 run_tests desktop "$2::"
}

run_with_daemons() {
    desktop_tests x11 ibus
    desktop_tests x11 fcitx
    desktop_tests nested fcitx
    desktop_tests x11 orca
}
