# Sourced by ./run, ./run-tests and .ci/run, from the top of the checkout. Start at set_up.

find_python() {
    # On later versions, some of the locked packages have no wheel.
    local fits='import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))'
    local candidates=(.venv/bin/python python3 python3.13 python3.12 python3.11)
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
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --yes \
        --no-install-recommends --option DPkg::Lock::Timeout=60 "$@" >/dev/null
}

# Gets whichever of BLAST+ and DIAMOND is missing, or says how to.
get_aligners() {
    local names=() debian=() prefix="$PWD/.venv/aligners" conda line
    if ! command -v blastp >/dev/null || ! command -v makeblastdb >/dev/null; then
        names+=(blast) debian+=(ncbi-blast+)
    fi
    if ! command -v diamond >/dev/null; then
        names+=(diamond) debian+=(diamond-aligner)
    fi
    if [ ${#names[@]} = 0 ] || [ "$(cat "$prefix/installed" 2>/dev/null)" = "$PWD ${names[*]}" ]; then
        return
    fi
    conda=$(command -v mamba || command -v micromamba || command -v conda || true)
    if [ -n "$conda" ]; then
        echo "Installing ${names[*]} with ${conda##*/}" >&2
        mkdir -p .venv
        rm -rf "$prefix"
        if "$conda" create --yes --quiet --prefix "$prefix" \
            --channel conda-forge --channel bioconda "${names[@]}" >.venv/aligners.log; then
            echo "$PWD ${names[*]}" >"$prefix/installed"
            return
        fi
    fi
    if apt_install "${debian[@]}" || { command -v brew >/dev/null && brew install "${names[@]}"; }; then
        return
    fi
    line="conda install -c conda-forge -c bioconda ${names[*]}"
    if command -v apt-get >/dev/null; then
        line="sudo apt-get install ${debian[*]}"
    fi
    echo "Missing: ${names[*]}. The aligner pyhmmer can do without. Install with:" >&2
    echo "    $line" >&2
}

# Makes and activates .venv, and gets the aligners meanwhile. The argument is run, or dev for
# the development tools too.
set_up() {
    local python aligners status=0
    find_python
    # Libraries get some of their bytecode on first import, or each job would compile them anew.
    unset PYTHONDONTWRITEBYTECODE
    get_aligners &
    aligners=$!
    "$python" scripts/install.py "$1" || status=$?
    wait "$aligners" || true
    if [ "$status" != 0 ]; then
        exit "$status"
    fi
    export VIRTUAL_ENV="$PWD/.venv"
    export PATH="$PWD/.venv/bin:$PATH:$PWD/.venv/aligners/bin"
}
