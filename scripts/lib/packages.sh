# shellcheck shell=bash
# Sourced by the scripts: the system packages that each needs, and how they are installed.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
target=${CARGO_TARGET_DIR:-$root/target}
[[ $target == /* ]] || target=$PWD/$target

# shellcheck disable=SC2034
{
    build_packages=(build-essential pkg-config libglib2.0-dev-bin libgtk-4-dev libadwaita-1-dev
        libgtksourceview-5-dev gettext adwaita-icon-theme librsvg2-common fonts-cantarell
        fonts-noto-color-emoji wamerican)
    display_packages=(xvfb xauth openbox xdotool x11-xkb-utils dbus at-spi2-core
        fonts-dejavu-core locales)
    test_packages=(python3-gi python3-pyatspi unicode-data bzip2 fortunes procps libxtst6)
    daemon_packages=(ibus ibus-gtk4 ibus-hangul ibus-libpinyin ibus-anthy ibus-unikey fcitx5
        fcitx5-frontend-gtk4 fcitx5-hangul orca speech-dispatcher)
    wayland_packages=(sway wtype)
    server_packages=(clangd python3-pylsp blueprint-compiler)
    lint_packages=(python3-venv shellcheck)
    meson_packages=(gir1.2-gtk-4.0 gjs valac meson ninja-build gobject-introspection libgirepository1.0-dev
        gi-docgen valgrind desktop-file-utils appstream blueprint-compiler python3-pylsp)
}

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of the given Debian packages that are missing. Other systems name their packages
# differently, so there it only says which libraries and tools it cannot find.
need() {
    local missing=() name
    if [[ " $* " == *" build-essential "* ]] && ! command -v cargo >/dev/null; then
        echo "Missing: cargo, from Rust 1.92 or later." >&2
        exit 1
    fi
    if command -v apt-get >/dev/null; then
        for name; do
            [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed ]] ||
                missing+=("$name")
        done
        if ((${#missing[@]})); then
            echo "Installing ${missing[*]}" >&2
            as_root apt-get update -qq >&2
            as_root env DEBIAN_FRONTEND=noninteractive \
                apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
        fi
        return
    fi
    for name; do
        case $name in
        libgtk-4-dev) pkg-config --exists 'gtk4 >= 4.8' ;;
        libadwaita-1-dev) pkg-config --exists 'libadwaita-1 >= 1.2' ;;
        libgtksourceview-5-dev) pkg-config --exists 'gtksourceview-5 >= 5.6' ;;
        build-essential) command -v cc ;;
        libglib2.0-dev-bin) command -v glib-compile-resources ;;
        gettext) command -v msgfmt ;;
        xvfb) command -v xvfb-run ;;
        dbus) command -v dbus-run-session ;;
        gobject-introspection) command -v g-ir-scanner ;;
        pkg-config | openbox | xdotool | sway | wtype | gjs | valac | meson | gi-docgen | \
            valgrind | shellcheck | ibus | fcitx5 | orca | clangd | blueprint-compiler | xcompmgr | debootstrap) command -v "$name" ;;
        esac >/dev/null 2>&1 || missing+=("$name")
    done
    if ((${#missing[@]})); then
        echo "Missing, by their Debian names: ${missing[*]}" >&2
        exit 1
    fi
}
