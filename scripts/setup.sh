# Sourced by ./run and ./run-tests: makes and activates .venv, and gets BLAST+ and DIAMOND if missing.

find_python() {
    # On later versions, some of the locked packages have no wheel.
    local fits='import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))'
    local candidates=(python3 python3.13 python3.12 python3.11)
    if [ -n "${PYTHON:-}" ]; then
        candidates=("$PYTHON")
    fi
    for python in "${candidates[@]}"; do
        if "$python" -c "$fits" 2>/dev/null; then
            return
        fi
    done
    echo "graphmotif needs Python 3.11, 3.12 or 3.13; name one with PYTHON=/path/to/python3" >&2
    exit 1
}

make_venv() {
    # A venv holds absolute paths, so it is also made anew when the checkout has moved.
    local wanted
    wanted="$PWD ${PYTHON:-} $(cat requirements.lock pyproject.toml | cksum)"
    if [ "$(cat .venv/installed 2>/dev/null)" = "$wanted" ]; then
        return
    fi
    find_python
    echo "Installing the locked dependencies into .venv" >&2
    if ! "$python" -m venv --clear .venv; then
        echo "On Debian and Ubuntu, first run: sudo apt-get install python3-venv" >&2
        exit 1
    fi
    if [ ! -w "${HOME:-}" ]; then
        local -x PIP_NO_CACHE_DIR=1 # pip does not always notice that by itself
    fi
    if ! .venv/bin/python -m pip install --disable-pip-version-check --no-deps \
        --requirement requirements.lock --editable . >.venv/install.log 2>&1; then
        tail -n 20 .venv/install.log >&2
        echo "The installation failed; the whole log is .venv/install.log" >&2
        exit 1
    fi
    .venv/bin/python -m compileall -q src # every job imports the package
    echo "$wanted" >.venv/installed
}

# Installs Debian packages where that needs no password; fails otherwise.
apt_install() {
    local as_root=""
    command -v apt-get >/dev/null || return 1
    if [ "$(id -u)" != 0 ]; then
        sudo -n true 2>/dev/null || return 1
        as_root="sudo -n"
    fi
    echo "Installing $* with apt" >&2
    $as_root apt-get update -qq || true
    $as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --yes --no-install-recommends "$@" >/dev/null
}

# Arguments: the package's name in conda and brew, its name in Debian, and its programs.
get_aligner() {
    local name=$1 debian=$2 program missing="" conda line
    for program in "${@:3}"; do
        command -v "$program" >/dev/null || missing=$program
    done
    if [ -z "$missing" ]; then
        return
    fi
    conda=$(command -v mamba || command -v micromamba || command -v conda || true)
    if [ -n "$conda" ] && "$conda" create --yes --quiet --prefix "$PWD/.venv/$name" \
        --channel conda-forge --channel bioconda "$name" >".venv/$name.log"; then
        return
    fi
    if apt_install "$debian" || { command -v brew >/dev/null && brew install "$name"; }; then
        return
    fi
    line="conda install -c conda-forge -c bioconda $name"
    if command -v apt-get >/dev/null; then
        line="sudo apt-get install $debian"
    fi
    echo "$missing is missing. The aligner pyhmmer can do without it. Install it with:" >&2
    echo "    $line" >&2
}

make_venv
export VIRTUAL_ENV="$PWD/.venv"
export PATH="$PWD/.venv/bin:$PATH:$PWD/.venv/blast/bin:$PWD/.venv/diamond/bin"
get_aligner blast ncbi-blast+ blastp makeblastdb
get_aligner diamond diamond-aligner diamond
