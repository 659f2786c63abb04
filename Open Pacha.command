#!/bin/sh
# Double-click this on macOS. It finds a Python that will do, and opens Pacha with it.
cd "${0%/*}" || exit 1

stay_open() {
  printf '\nPress Enter to close this window.'
  read -r _
  exit 1
}

for python in python3.11 python3.12 python3.13 python3.14 python3.15 python3; do
  if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
    "$python" run.py || stay_open
    exit
  fi
done
if command -v uv >/dev/null; then
  uv run --no-project --python 3.11 python run.py || stay_open
  exit
fi
echo "Pacha needs Python 3.11 or newer, and this computer has none."
echo "Install it from https://www.python.org/downloads/ and then double-click this file again."
stay_open
