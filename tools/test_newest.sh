#!/usr/bin/env bash
# Runs the tests against the wheel in dist/, on the newest Python.
# usage: tools/test_newest.sh PYTHON [PYTEST ARGUMENTS]    (a Python that has pip)
set -euo pipefail
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
cd "$(dirname "$0")/.."
wheel=$(echo "$PWD"/dist/kstem-*-abi3-*.whl)
newest=$(tools/pythons.sh | tail -1)
env=$PWD/.cache/newest/$("${newest:=$python}" -V | tr ' ' -)

[ -d "$env" ] || "$newest" -m venv --without-pip "$env"
pip=("$python" -m pip --python "$env/bin/python" --disable-pip-version-check -q)
"${pip[@]}" install --force-reinstall --no-deps "$wheel"
"${pip[@]}" install "${wheel}[test]"

# Without kstem/, which would hide the installed package.
rm -rf build/newest
mkdir -p build/newest
git ls-files -z --cached --others --exclude-standard -- ':!kstem' | tar -c --null --ignore-failed-read -T - | tar -xC build/newest
cd build/newest
"$env/bin/python" -V
"$env/bin/python" -m pytest -q "${@:2}"
