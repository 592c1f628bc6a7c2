# shellcheck shell=bash disable=SC2154
# Sourced after debian-13.sh: adds compilers and emulators for other platforms to that chroot.

need_platform_tools() {
    need_chroot
    [[ ! -e $chroot/platforms-ready ]] || return 0
    sed -n '1s/ trixie / trixie-backports /p' "$chroot/etc/apt/sources.list" |
        as_root tee "$chroot/etc/apt/sources.list.d/backports.list" >/dev/null
    inside dpkg --add-architecture arm64
    inside apt-get update -qq
    local install=(inside DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends
        -o Dpkg::Options::=--force-unsafe-io)
    "${install[@]}" -t trixie-backports rustc cargo rust-src libstd-rust-dev:arm64 >/dev/null
    "${install[@]}" meson gettext gobject-introspection libgirepository1.0-dev libgtk-4-dev libadwaita-1-dev \
        libgtksourceview-5-dev python3-gi python3-pip gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user \
        libgtk-4-1:arm64 libxtst6:arm64 libadwaita-1-0:arm64 gcc-mingw-w64-x86-64-win32 wine wine64 lld llvm valac \
        imagemagick >/dev/null
    as_root touch "$chroot/platforms-ready"
}
