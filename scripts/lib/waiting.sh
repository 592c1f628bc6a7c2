# shellcheck shell=bash
# Sourced by the scripts that start servers.

# Runs a command until it succeeds, for half a minute at most.
until_true() {
    for _ in {1..300}; do
        "$@" >/dev/null 2>&1 && return
        sleep 0.1
    done
    echo "Gave up waiting for: $*" >&2
    return 1
}
