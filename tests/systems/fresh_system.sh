#!/usr/bin/env bash
# fresh_system.sh 12|13 [CTEST OPTIONS]: builds and tests this checkout on a Debian that has nothing but apt.
# It needs root. With FARFRAME_FRESH_ROOTS=DIR the system is kept there, and the next run goes on from it.
set -euo pipefail
project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

declare -A suites=([12]=bookworm [13]=trixie)
version=${1:-none}
[[ -v suites[$version] ]] || { echo "Name the Debian to try: 12 or 13." >&2 && exit 2; }
shift

if [[ -z ${FARFRAME_FRESH_ROOTS:-} ]]; then
    FARFRAME_FRESH_ROOTS=$(mktemp -d /var/tmp/farframe-fresh.XXXXXX)
    trap 'rm -rf --one-file-system "$FARFRAME_FRESH_ROOTS"' EXIT
fi
system=$FARFRAME_FRESH_ROOTS/debian-$version

if [[ ! -d $system ]]; then
    # shellcheck disable=SC2016 # apt expands this
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
    mkdir -p "$FARFRAME_FRESH_ROOTS"
    mmdebstrap --quiet --variant=apt "${suites[$version]}" "$system" ${mirror:+"$mirror"}
    # It reaches Debian and npm in the way that this machine does.
    for file in /etc/hosts /etc/resolv.conf /etc/apt/apt.conf.d/*proxy* "${NODE_EXTRA_CA_CERTS:-}"; do
        [[ ! -f $file ]] || install -D -m 644 "$file" "$system$file"
    done
fi

mkdir -p "$system"/src/{farframe,shared}
git -C "$project" ls-files -z --cached --others --exclude-standard |
    tar -C "$project" --null --ignore-failed-read -T - -c | tar -C "$system/src" -x --one-top-level=incoming
rsync -rlpc --delete --exclude=/build "$system/src/incoming/" "$system/src/farframe/"
rm -r "$system/src/incoming"

enter() {
    local folder
    mount -t proc proc "$1/proc"
    for folder in dev sys; do mount --rbind "/$folder" "$1/$folder"; done
    [[ ! -d $2 ]] || mount --bind -o ro "$2" "$1/src/shared"
    exec chroot "$1" "${@:3}"
}
export -f enter

# The programs run once before the tests' packages arrive, which could hide a gap in the list for building.
steps='cd /src/farframe && ./dev build && build/bin/farframe record --size 64x64 --frames 2 --out /tmp/first.mp4 &&
    ./dev test "$@"'
unshare --mount bash -ec 'enter "$@"' enter "$system" "$project/../shared" \
    env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin ${NODE_EXTRA_CA_CERTS:+"NODE_EXTRA_CA_CERTS=$NODE_EXTRA_CA_CERTS"} \
    bash -c "$steps" steps "$@"
echo "Debian $version builds Farframe from nothing, and passes its tests."
