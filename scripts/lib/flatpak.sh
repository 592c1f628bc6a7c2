# shellcheck shell=bash disable=SC2154
# Sourced by test-platforms: builds the module and the demo on a runtime that is made of the chroot.

need_runtime() {
    local tree=$1/runtime
    ! flatpak info org.example.Runtime >/dev/null 2>&1 || return 0
    rm -rf "$tree" && mkdir -p "$tree/files"
    cp -al "$chroot/usr" "$tree"
    rm -rf "$tree"/usr/{lib/{aarch64*,wine,x86_64-linux-gnu/wine},{aarch64,x86_64-w64}*,share/{doc,wine,man,dict,anthy},bin/{clangd*,rust-analyzer}}
    cp -a "$chroot/etc" "$tree/usr"
    find "$tree" -perm /6000 -type f -delete
    : >"$tree/usr/etc/ld.so.conf"
    cp "$tree/usr/sbin/ldconfig" "$tree/usr/bin"
    printf '%s\n' '[Runtime]' name=org.example.Runtime {runtime,sdk}=org.example.Runtime/x86_64/1 >"$tree/metadata"
    ostree init --repo "$1/repository" --mode bare-user-only
    ostree config --repo "$1/repository" set core.fsync false
    flatpak build-export --runtime --disable-fsync "$1/repository" "$tree" 1
    flatpak remote-add --user --if-not-exists --no-gpg-verify local "$1/repository"
    flatpak install --user --noninteractive local org.example.Runtime
}

# Builds the manifest $2 in the folder $1, with no download, after putting it on that runtime.
build_flatpak() {
    python3 -c 'import json, sys
runtime = {"runtime": "org.example.Runtime", "sdk": "org.example.Runtime", "runtime-version": "1"}
local = json.load(open(sys.argv[1])) | runtime | {"sdk-extensions": [], "appstream-compose": False}
json.dump(local, open(sys.argv[1], "w"))' "$2"
    flatpak-builder --user --force-clean --disable-download --disable-rofiles-fuse --state-dir "$1.state" \
        --extra-sources "$(dirname "$1")/sources" "$1" "$2"
}

in_sandbox=(flatpak build --runtime --socket=x11 --die-with-parent --env=G_DEBUG=fatal-criticals
    --env=GI_TYPELIB_PATH=/app/lib/girepository-1.0 --env={GSK_RENDERER=cairo,GTK_A11Y=none})

check_flatpak() {
    local folder=$work/flatpak crate
    local project=$folder/project demo=$folder/project/gtk-autocomplete/build-aux/flatpak/org.gtk_autocomplete.Demo.json
    export FLATPAK_USER_DIR=$folder/installation
    need_runtime "$folder"
    for crate in "$work"/cargo/registry/cache/*/*.crate; do
        install -Dt "$folder/sources/downloads/$(sha256sum <"$crate" | cut -d ' ' -f 1)" "$crate"
    done
    # The app has this repository in its own, and the lines of the manual in its manifest.
    rm -rf "$project" && copy_source "$project/gtk-autocomplete"
    echo "{\"id\": \"org.example.App\", $(sed -n '/^"sdk-extensions"/,/^"modules"/p' docs/shipping.md)}" >"$project/app.json"
    build_flatpak "$folder/app" "$project/app.json"
    scripts/headless x11 timeout 60 "${in_sandbox[@]}" "$folder/app" python3 -c "$(<tests/platforms/sandboxed.py)" |
        grep -F '[@zoë ]'

    # Optimising the same crates once more would show nothing new.
    sed -i s/profile=release/profile=debug/ "$demo"
    build_flatpak "$folder/demo" "$demo"
    scripts/headless x11 tests/platforms/use-demo "$folder" "${in_sandbox[@]}" "$folder/demo" gtk-autocomplete-demo
}
