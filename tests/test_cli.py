import json
import signal
import subprocess
import sys
from functools import partial

import networkx as nx
import pytest
from click.testing import CliRunner

from graphmotif.cli import main
from tests.projects import GRAPHMOTIF


@pytest.fixture
def cli(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.txt").write_text("p q 1\nq r 2\np r 5\nr s 1\ns t 1\n")
    (tmp_path / "colors.txt").write_text("p\tred\nq\tgreen\nr\tred\nt\tblue\n")

    def run(command, status=0):
        result = CliRunner().invoke(main, command.split())
        assert result.exit_code == status, result.output
        return result.stderr if status in (1, 2) else result.stdout

    return run


def test_find(cli):
    result = json.loads(
        cli("find net.txt colors.txt red,green blue --insertions 1 --weighted --json")
    )
    assert result["status"] == "found"
    assert result["match"]["assignment"] == {"q": "green", "r": "red", "t": "blue"}
    assert (result["match"]["inserted"], result["match"]["weight"]) == (["s"], 4)
    assert cli("find net.txt colors.txt red blue --method sieve") == "No match.\n"
    assert json.loads(cli("find net.txt colors.txt red --timeout 0 --json", 3)) == {
        "status": "timeout",
        "match": None,
    }


def test_count_and_list(cli):
    assert cli("count net.txt colors.txt red red green") == "3 subtrees\n"
    assert json.loads(cli("count net.txt colors.txt red red green --occurrences --json")) == {
        "occurrences": 1
    }
    estimate = json.loads(cli("count net.txt colors.txt red red green --estimate --seed 1 --json"))
    assert estimate["low"] < 3 < estimate["high"]
    assert sorted(cli("list net.txt colors.txt red green").splitlines()) == [
        "p=red\tq=green",
        "q=green\tr=red",
    ]
    assert len(cli("list net.txt colors.txt red green --limit 1 --json").splitlines()) == 1


def test_naming_columns_and_keeping_other_links(cli, tmp_path):
    (tmp_path / "odd.txt").write_text("kind,x,y,type\n0.5,p,q,activation\n0.7,q,r,binding\n")
    command = "count odd.txt colors.txt red green --columns x,y"
    assert (cli(command), cli(f"{command} --no-physical-only")) == ("1 subtree\n", "2 subtrees\n")
    assert "edges: 1" in cli("check odd.txt --columns 2,3")
    (tmp_path / "net.json").write_text('{"edges": [{"source": "a", "target": "b"}]}')
    assert "cytoscape-json" in cli("check net.json")


def test_errors_are_one_message(cli, tmp_path):
    (tmp_path / "other.txt").write_text("x\tred\ny\tred\n")
    assert cli("find net.txt other.txt red", 1).startswith("Error: other.txt: none of its vertices")
    assert "does not exist" in cli("find nowhere colors.txt red", 2)
    assert "no budget" in cli("query net.txt net.txt net.txt --deletions some", 2)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("query", "Give --complex, --of and --in"),
        ("query --complex TFIIH --of human", "both --of and --in"),
        ("query net.txt --of human --in yeast", "files go into those"),
        ("query --complex TFIIH --members a --of human --in yeast", "not both"),
        ("init --in yeast", "both --of and --in"),
    ],
)
def test_a_question_that_is_incomplete_or_mixed(cli, command, message):
    assert message in cli(command, 2)


def test_init_and_check(cli, tmp_path):
    assert "'yeti' is not a model organism" in cli("init --of human --in yeti", 1)
    cli("init .")
    assert "would be overwritten" in cli("init .", 1)
    assert "4 pairs" in cli("check")
    assert "not downloaded yet" in cli("check config/paper.yaml")
    assert "5 rows read, 5 kept" in cli("check net.txt")
    assert "did you mean 'seed'" in cli("check --config sead=2", 1)


@pytest.mark.slow
def test_long_work_shows_progress_and_stops_on_ctrl_c(tmp_path):
    nx.write_edgelist(nx.gnm_random_graph(500, 5000, seed=1), tmp_path / "net.txt", data=False)
    (tmp_path / "colors.txt").write_text("".join(f"{v}\tc{v % 24}\n" for v in range(500)))
    command = [
        *GRAPHMOTIF,
        "count",
        "net.txt",
        "colors.txt",
        *(f"c{c}" for c in range(24)),
        "--threads",
        "1",
    ]
    # A test run in the background would otherwise hand down that Ctrl-C is to be ignored.
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=listen
    ) as process:
        assert any("%" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Interrupted." in process.communicate(timeout=60)[1]
    assert process.returncode == 130


def test_help_loads_no_heavy_library():
    code = "import sys, graphmotif.cli; print({'numpy', 'numba', 'yaml'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
