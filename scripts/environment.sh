# Sourced by run and test: enter .venv, creating it or bringing it up to date first.
# $1 is what pip installs.
cd "$(dirname "$0")/.."

with_apt() {
  command -v apt-get >/dev/null || return 1
  as_root=""
  [ "$(id -u)" = 0 ] || as_root="sudo"
  echo "Installing $* from the system's packages." >&2
  $as_root apt-get update -qq && $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

if ! .venv/bin/python -m pip --version >/dev/null 2>&1; then
  for python in "${PYTHON:-python3}" python3.13 python3.12 python3.11 ""; do
    "$python" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && break
  done
  if [ -z "$python" ]; then
    echo "Darboux needs Python 3.11 or later. Install it, or name it in PYTHON." >&2
    exit 1
  fi
  # Debian and Ubuntu ship venv apart from Python.
  "$python" -m venv .venv || { with_apt python3-venv && "$python" -m venv .venv; }
fi

stamp=".venv/installed-$(echo "$1" | cat - pyproject.toml constraints.txt | cksum | cut -d' ' -f1)"
if [ ! -e "$stamp" ]; then
  echo "Installing Darboux and its dependencies into .venv. This takes a minute or two." >&2
  .venv/bin/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable "$1"
  touch "$stamp"
fi
PATH="$PWD/.venv/bin:$PATH"
