#!/usr/bin/env bash
# manifests_test.sh FOLDER: installs the pinned npm packages there, and runs manifests_test.js beside them.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

cd "$1"
cp "$here"/{package.json,package-lock.json,manifests_test.js} .
npm ci --prefer-offline --ignore-scripts --no-audit --no-fund
FARFRAME_DEPLOY=$here/../../deploy node manifests_test.js
