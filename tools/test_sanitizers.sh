#!/usr/bin/env bash
# In a copy of the tree: the kernels' tests and the fuzzer under AddressSanitizer and UBSan, then
# threads under ThreadSanitizer.
# usage: tools/test_sanitizers.sh PYTHON    (one that has kstem and its test and build extras)
set -euo pipefail
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
cd "$(dirname "$0")/.."
rm -rf build/sanitized
mkdir -p build/sanitized
cp -R kstem libkstem plugins tests tools lexicons ld_tables docs setup.py pyproject.toml README.md LICENSE NOTICE build/sanitized
cd build/sanitized

build() { # the sanitizers, then their libraries
  local flags="-fsanitize=$1 -fno-sanitize-recover=all -fno-wrapv"
  find kstem -name '*.so' -delete
  KSTEM_CFLAGS="-O1 -g $flags" LDFLAGS=$flags "$python" setup.py -q build_ext --inplace --force
  libraries=$(for library in "${@:2}"; do cc -print-file-name="$library"; done | paste -sd:)
  sanitized -c 'import kstem._engine._kernel as a, kstem._morphology.tagger._kernel as b
assert "sanitized" in a.__file__ and "sanitized" in b.__file__'
}

sanitized() {
  LD_PRELOAD=$libraries PYTHONPATH=$PWD "$python" "$@"
}

# Python's own allocator would hide small overruns. It keeps memory at exit, so leaks are not checked.
export PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0:malloc_context_size=0
build address,undefined libasan.so libubsan.so
sanitized -m tools.fuzz "${FUZZ_SECONDS:-60}"
sanitized -m pytest -q --capture=sys tests/engine/test_{vectors,stems}.py tests/tagger/test_pos.py

unset PYTHONMALLOC
export TSAN_OPTIONS=halt_on_error=1
build thread libtsan.so
sanitized -m tools.fuzz "${THREAD_SECONDS:-20}" --only threads
