#!/usr/bin/env bash
# Builds the extensions with AddressSanitizer and UBSan in a copy of the tree, then runs the tests
# that reach them, and the fuzzer.
set -euo pipefail
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
cd "$(dirname "$0")/.."
rm -rf build/sanitized
mkdir -p build/sanitized
cp -R kstem plugins tests tools lexicons docs setup.py pyproject.toml README.md LICENSE NOTICE build/sanitized
cd build/sanitized
find kstem -name "*.so" -delete

sanitize="-fsanitize=address,undefined -fno-sanitize-recover=all -fno-wrapv"
CFLAGS="$sanitize" KSTEM_CFLAGS="-O1 -g" LDFLAGS="$sanitize" "$python" setup.py -q build_ext --inplace

# Python's own allocator would hide small overruns. It keeps memory at exit, so leaks are not checked.
LD_PRELOAD="$(cc -print-file-name=libasan.so) $(cc -print-file-name=libubsan.so)"
export LD_PRELOAD PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0 PYTHONPATH=$PWD
"$python" -c 'import kstem._engine._kernel as k; assert "sanitized" in k.__file__'
"$python" -m pytest -q --capture=sys tests/engine tests/user_words tests/tagger
"$python" -m tools.fuzz "${FUZZ_SECONDS:-60}"
