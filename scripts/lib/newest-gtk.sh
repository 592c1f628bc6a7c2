# shellcheck shell=bash
# Sourced by scripts/test-newer-gtk: GTK 4.22 from conda-forge, in a folder under target/.

# shellcheck disable=SC2154
newest=$root/target/newest-gtk

need_newest_gtk() {
    [[ ! -e $newest/lib/libgtk-4.so.1 ]] || return 0
    if ! command -v micromamba >/dev/null; then
        echo "The tests on GTK 4.22 need micromamba: see https://mamba.readthedocs.io" >&2
        return 1
    fi
    micromamba create --yes --quiet --prefix "$newest" --override-channels --channel conda-forge \
        'gtk4=4.22' libadwaita gtksourceview
}

# Runs tests that were built against the system's GTK. This GTK finds neither the system's graphics
# drivers nor its fonts by itself.
test_on_newest_gtk() {
    TEST_DISPLAY="x11 env LD_LIBRARY_PATH=$newest/lib GDK_DISABLE=gl,vulkan FONTCONFIG_PATH=/etc/fonts" \
        XDG_DATA_DIRS="$newest/share:/usr/share" scripts/run-tests "$@"
}
