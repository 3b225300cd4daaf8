# shellcheck shell=bash
# Configures and builds with CMake, and keeps quiet unless that fails.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)

# configure FOLDER [CMAKE_OPTION...]
configure() {
    local folder=$1 cache=$1/CMakeCache.txt generator=()
    shift
    # CMake refuses a cache that was moved or copied here along with the checkout.
    if [[ -f $cache ]] && ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$ROOT" "$cache"; then
        rm -rf "$cache" "$folder/CMakeFiles"
    fi
    if [[ ! -f $cache ]] && command -v ninja >/dev/null; then
        generator=(-G Ninja)
    fi
    quietly "$folder" cmake -S "$ROOT" -B "$folder" "${generator[@]}" -DCMAKE_BUILD_TYPE=Release "$@"
}

# build FOLDER [CMAKE_OPTION...]
build() {
    [[ -x $1/pwlsynth ]] || echo "Building in $1; the first time takes a while." >&2
    configure "$@" && quietly "$1" cmake --build "$1" --parallel "$(nproc)"
}

# quietly FOLDER COMMAND...
# The lock keeps two runs that start together from building over each other.
quietly() {
    local folder=$1 output
    shift
    mkdir -p "$folder" || return 1
    if ! output=$(flock "$folder" "$@" 2>&1 </dev/null); then
        grep -v '^\[[0-9 /%]*\] ' <<<"$output" >&2
        echo "The build in $folder failed; the cause is above." >&2
        return 1
    fi
}
