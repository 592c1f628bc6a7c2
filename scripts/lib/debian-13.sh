# shellcheck shell=bash disable=SC2154
# Sourced by the scripts, after packages.sh: a chroot of Debian 13, with GTK 4.18 and GNOME 48.

chroot=$target/debian-13
chroot_packages=("${display_packages[@]}" "${daemon_packages[@]}"
    dbus-x11 libgtk-4-1 libadwaita-1-0 libgtksourceview-5-0 libglib2.0-bin libglib2.0-dev-bin
    adwaita-icon-theme librsvg2-common fonts-cantarell fonts-noto-color-emoji python3-pyatspi sway wtype fortunes
    mutter gnome-shell libgl1-mesa-dri libegl-mesa0 libgles2 pipewire wireplumber)

# Runs a command in the chroot, which sees the project and its builds where they are outside.
inside() {
    as_root mkdir -p "$chroot$root" "$chroot$target"
    # The mounts end with their namespace.
    # shellcheck disable=SC2016
    as_root unshare --mount sh -c 'for it in /dev /proc /sys; do mount --rbind $it "$0$it" || exit; done
        mount --bind "$1" "$0$1" && mount --bind "$2" "$0$2" || exit
        folder=$1 && shift 2 && exec chroot "$0" env -C "$folder" -u TMPDIR "$@"' "$chroot" "$root" "$target" "$@"
}

# Sets the chroot up, with any further packages that are given.
need_chroot() {
    local mirror wanted=("${chroot_packages[@]}" "$@")
    need debootstrap
    if [[ ! -e $chroot/ready ]]; then
        # The mirror that this machine uses, unless DEBIAN_MIRROR names another.
        as_root apt-get update -qq
        # shellcheck disable=SC2016
        mirror=${DEBIAN_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
        as_root debootstrap --variant=minbase trixie "$chroot" ${mirror:+"$mirror"} >/dev/null
        as_root touch "$chroot/ready"
    fi
    if ! grep -qxF "${wanted[*]}" "$chroot/ready"; then
        inside apt-get update -qq
        inside DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
            -o Dpkg::Options::=--force-unsafe-io "${wanted[@]}" >/dev/null
        inside apt-get clean
        echo "${wanted[*]}" | as_root tee -a "$chroot/ready" >/dev/null
    fi
}
