#!/usr/bin/env bash
# buf, which Debian lacks, at the one version that lint and the promises use.
exec npx --yes --prefer-offline @bufbuild/buf@1.76.0 "$@"
