#!/usr/bin/env bash
# run.sh FILE.ts [NODE'S OPTIONS] runs one of this folder's programs, and run.sh lint checks them and the page.
# Both need the target farframe_page, for the page's own packages and generated types.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../../.."
export FARFRAME_ROOT=$PWD
here=tests/client/web
packages=$here/node_modules

if [[ ! $packages/.package-lock.json -nt $here/package-lock.json ]]; then
    (cd $here && npm ci --prefer-offline --ignore-scripts --no-audit --no-fund >&2)
fi

if [[ $1 == lint ]]; then
    for project in client/web $here; do $packages/.bin/tsc --project "$project"; done
    exec $packages/.bin/eslint --config $here/eslint.config.js 'client/web/src/**/*.ts' "$here/*.ts"
fi
bundle=$packages/.cache/$1.mjs
client/web/node_modules/.bin/esbuild "$here/$1" --bundle --platform=node --format=esm --packages=external \
    --sourcemap=inline --log-level=warning --outfile="$bundle"
exec node --enable-source-maps "${@:2}" "$bundle"
