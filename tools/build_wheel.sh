#!/usr/bin/env bash
# Builds the sdist, and from it the abi3 manylinux wheel, into dist/.
# usage: tools/build_wheel.sh PYTHON    (one that has the build extra)
set -euo pipefail
bin=$(cd "$(dirname "$1")" && pwd)
cd "$(dirname "$0")/.."
rm -rf build/wheel dist/kstem-*.whl dist/kstem-*.tar.gz
mkdir -p build/wheel dist

log=build/wheel/log
"$bin/python" -m build --outdir build/wheel >"$log" 2>&1 || { cat "$log"; exit 1; }
# setup.py lets a kernel fail to compile, which a published wheel must not.
kernels=$("$bin/python" -m zipfile -l build/wheel/*.whl | grep -c '\.abi3\.so' || true)
[ "$kernels" = 3 ] || { cat "$log"; echo "The wheel lacks one of the 2 kernels, or SQLite's extension." >&2; exit 1; }

"$bin/abi3audit" --strict --summary build/wheel/*.whl
PATH=$bin:$PATH "$bin/auditwheel" repair --strip --wheel-dir dist build/wheel/*.whl
mv build/wheel/*.tar.gz dist
ls -l dist
