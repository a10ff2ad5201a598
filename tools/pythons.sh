#!/usr/bin/env bash
# Prints one path for each CPython from 3.11 that is on the PATH or in pyenv, the newest last.
set -euo pipefail
probe='
import os, sys, sysconfig
if sys.version_info >= (3, 11) and sys.implementation.name == "cpython":
    if not sysconfig.get_config_var("Py_GIL_DISABLED"):
        print(sys.version.split()[0] + " " + os.path.realpath(sys.executable))'
IFS=: read -ra folders <<<"$PATH"
for folder in "${folders[@]}" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/*/bin; do
  [[ $folder == */shims ]] && continue
  for python in "$folder"/python3.[1-9][0-9]; do
    "$python" -c "$probe" 2>/dev/null || true
  done
done | sort -V -u -k1,1 | cut -d' ' -f2-
