#!/usr/bin/env bash
# fresh_system.sh 12|13 [CTEST OPTIONS]: builds and tests this checkout on a Debian that has nothing but apt. It needs root.
#   FARFRAME_FRESH_ROOTS=DIR  keeps the system there, and the next run goes on from it.
#   FARFRAME_FRESH_CCACHE=1   lends it this machine's ccache folder.
set -euo pipefail
project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

refuse() { echo "$*" >&2 && exit 2; }

declare -A suites=([12]=bookworm [13]=trixie)
version=${1:-none}
[[ -v suites[$version] ]] || refuse "Name the Debian to try: 12 or 13."
((EUID == 0)) || refuse "Making a system and entering it takes root: sudo ./dev fresh $*"
shift

if [[ -z ${FARFRAME_FRESH_ROOTS:-} ]]; then
    FARFRAME_FRESH_ROOTS=$(mktemp -d /var/tmp/farframe-fresh.XXXXXX)
    trap 'rm -rf --one-file-system "$FARFRAME_FRESH_ROOTS"' EXIT
fi
system=$FARFRAME_FRESH_ROOTS/debian-$version

origin='in a kept system'
if [[ ! -d $system ]]; then
    origin='from nothing'
    # shellcheck disable=SC2016 # apt expands this
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    mkdir -p "$FARFRAME_FRESH_ROOTS"
    rm -rf --one-file-system "$system.partial"
    mmdebstrap --quiet --variant=apt --dpkgopt=force-unsafe-io "${suites[$version]}" "$system.partial" ${mirror:+"$mirror"}
    # It reaches Debian in the way that this machine does.
    for file in /etc/hosts /etc/resolv.conf /etc/apt/apt.conf.d/*proxy*; do
        [[ ! -f $file ]] || install -D -m 644 "$file" "$system.partial$file"
    done
    mv "$system.partial" "$system"
fi

# Files that have not changed keep their times, so that a kept system builds only what is new.
mkdir -p "$system"/src/{farframe,shared,ccache}
git -C "$project" ls-files -z --cached --others --exclude-standard |
    tar -C "$project" --null --ignore-failed-read -T - -c | tar -C "$system/src" -x --one-top-level=incoming
rsync -rlpc --delete --exclude=/build "$system/src/incoming/" "$system/src/farframe/"
rm -r "$system/src/incoming"

environment=(HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin)
if [[ -f ${NODE_EXTRA_CA_CERTS:-} ]]; then
    cp "$NODE_EXTRA_CA_CERTS" "$system/src/npm-authorities.crt"
    environment+=(NODE_EXTRA_CA_CERTS=/src/npm-authorities.crt)
fi
cache=
if [[ -n ${FARFRAME_FRESH_CCACHE:-} ]]; then
    cache=$(ccache --get-config cache_dir)
    environment+=(CCACHE_DIR=/src/ccache CCACHE_BASEDIR=/src CCACHE_NOHASHDIR=1 "CCACHE_MAXSIZE=$(ccache --get-config max_size)")
fi

# Its mounts are private to it, and go when it ends.
enter() {
    local system=$1 shared=$2 cache=$3 folder
    mount -t proc proc "$system/proc"
    for folder in dev sys; do mount --rbind "/$folder" "$system/$folder"; done
    [[ ! -d $shared ]] || mount --bind -o ro "$shared" "$system/src/shared"
    [[ ! -d $cache ]] || mount --bind "$cache" "$system/src/ccache"
    exec chroot "$system" "${@:4}"
}

build_and_test() {
    cd /src/farframe
    if [[ -n ${CCACHE_DIR:-} ]]; then apt-get update -qq && apt-get install -y -qq ccache; fi
    ./dev build
    # The programs run once before the tests' packages arrive, which could hide a gap in the list for building.
    build/bin/farframe record --size 64x64 --frames 2 --out /tmp/first.mp4
    ./dev test "$@"
}

unshare --mount bash -ec "$(declare -f enter); enter \"\$@\"" enter "$system" "$project/../shared" "$cache" \
    env -i "${environment[@]}" bash -ec "$(declare -f build_and_test); build_and_test \"\$@\"" build_and_test "$@"
echo "Debian $version builds Farframe $origin, and passes its tests${*:+ with $*}."
