#!/usr/bin/env bash
# fuzz.sh [SECONDS] [PARSER]...: fuzzes each parser for that long, as many at once as there are cores.
# A run goes on from the last one's corpus. Findings are left in build/fuzz/findings/, each with its log.
set -euo pipefail
project=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=${FARFRAME_BUILD_DIR:-$project/build}
export fuzz=$build/fuzz seconds=600
if [[ ${1:-} =~ ^[0-9]+$ ]]; then seconds=$1 && shift; fi

"$project/dev" build write_seeds
"$build/tests/bin/write_seeds" "$fuzz/corpus"
mapfile -t known < <(ls "$fuzz/corpus")
for parser in "$@"; do
    [[ " ${known[*]} " == *" $parser "* ]] || { echo "There is no parser '$parser'; choose from: ${known[*]}." >&2 && exit 2; }
done
(($# > 0)) || set -- "${known[@]}"

cmake -S "$project" -B "$fuzz" -G Ninja --log-level=WARNING -DCMAKE_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=Fuzz \
    -DCMAKE_CXX_COMPILER=clang++-19 -DFARFRAME_WERROR=OFF -DCMAKE_CXX_SCAN_FOR_MODULES=OFF --no-warn-unused-cli \
    -DCMAKE_CXX_FLAGS_FUZZ='-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
ninja -C "$fuzz" -j "$(nproc)" fuzz_parsers
mkdir -p "$fuzz/findings"

# shellcheck disable=SC2317 # xargs calls it
fuzz_one() {
    local log=$fuzz/findings/$1.log
    if FARFRAME_FUZZ_PARSER=$1 "$fuzz/tests/bin/fuzz_parsers" -max_total_time="$seconds" -timeout=60 -max_len=16384 \
        -artifact_prefix="$fuzz/findings/$1-" "$fuzz/corpus/$1" 2>"$log"; then
        echo "$1: nothing found. $(tail -n 1 "$log")"
    else
        echo "$1: a finding; see $log" && return 1
    fi
}
export -f fuzz_one
# shellcheck disable=SC2016 # the inner shell expands it
printf '%s\n' "$@" | xargs -P "$(nproc)" -n 1 bash -c 'fuzz_one "$1"' fuzz
