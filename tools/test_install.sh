#!/usr/bin/env bash
# Installs kstem as users do, with no compiler on the path, and runs the main job: the wheel in dist/
# on every Python, then the committed tree from a git URL.
# usage: tools/test_install.sh PYTHON    (one that has pip)
set -euo pipefail
python=$(cd "$(dirname "$1")" && pwd)/$(basename "$1")
checkout=$(cd "$(dirname "$0")/.." && pwd)
wheel=$(echo "$checkout"/dist/kstem-*-abi3-*.whl)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir bin
ln -s "$(command -v git)" bin

install() { # an interpreter, then pip's arguments
  SECONDS=0
  "$1" -m venv --clear --without-pip env
  PATH=$scratch/bin "$python" -m pip --python env/bin/python install -q --disable-pip-version-check "${@:2}"
}

check() { # the name of the route, then the check's arguments
  PATH=$scratch/bin env/bin/python -I "$checkout/tools/check_install.py" "${@:2}" 2>log || { cat log; exit 1; }
  echo "$(env/bin/python -V), $1: installed and checked in $SECONDS s"
}

mapfile -t interpreters < <("$checkout/tools/pythons.sh")
for interpreter in "${interpreters[@]:-$python}"; do
  install "$interpreter" --only-binary :all: "${wheel}[whoosh]"
  check "the wheel"
done

git clone -q "$checkout" source
CC=false install "$python" "git+file://$scratch/source"
check "a git URL" --slow-path
