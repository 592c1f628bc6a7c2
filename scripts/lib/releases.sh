# shellcheck shell=bash disable=SC2154
# Sourced by the scripts, after packages.sh: the commits whose programs and stored data must keep working.

releases=(66222de 4847494 4f905f6)

# Puts the latest release's matcher where benches/released.rs looks for it.
unpack_released_matcher() {
    local folder=$target/tmp/released
    rm -rf "$folder" && mkdir -p "$folder"
    git archive "${releases[-1]}" src/matching | tar -xm -C "$folder" --strip-components 1
    find "$folder" -name '*.rs' -exec sed -i 's/crate::matching/crate::released::matching/' {} +
    cp benches/common/driving.rs "$folder"
    printf '%s\n' 'pub mod driving;' 'pub mod matching;' >"$folder/mod.rs"
}
