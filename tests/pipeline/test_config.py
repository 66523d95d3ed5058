import re

import pytest

from graphmotif import InputError
from graphmotif.config.conservation_settings import budget
from graphmotif.config.datasets import slug
from graphmotif.config.schema import load_schema
from graphmotif.config.settings import settings_from
from graphmotif.files import write_json
from graphmotif.pipeline.plan import Plan
from graphmotif.results.provenance import FORMAT_VERSION, check_format_version
from graphmotif.solvers.catalog import SOLVERS
from tests.projects import ROOT

CONFIG = "name: café\nspecies: species.csv\nnetworks: networks.csv\nevalue: 1e-5\n"
SPECIES = "name,taxon,source\nyeast,559292,complexportal\nrat,10116,corum\n"
NETWORKS = "name,taxon,source,min_score\nbaker,4932,string,0.7\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(config=CONFIG, species=SPECIES, networks=NETWORKS, changes=(), encoding="utf-8"):
        for name, text in [
            ("c.yaml", config),
            ("species.csv", species),
            ("networks.csv", networks),
        ]:
            (tmp_path / name).write_bytes(text.encode(encoding))
        return settings_from(["c.yaml"], changes)

    return load


def test_defaults_and_pairs(load):
    settings = load(changes=["conservation={enabled: yes}", "max_size=null"])
    assert settings.pairs == [("rat", "baker")]  # the two taxa of yeast are one species
    assert [settings.config[key] for key in ("evalue", "timeout", "max_size")] == [1e-5, 500, None]
    assert settings.config["conservation"]["enabled"] is True
    assert settings.networks["baker"].options["min_score"] == 0.7


def test_a_taxon_by_name_and_options_only_if_set(load):
    assert load(species=SPECIES.replace("10116", "R. norvegicus")) == load()
    assert set(load().networks["baker"].options) == {"organism", "min_score", "physical_only"}
    assert "hit_columns" not in load().config
    sheet = 'name,taxon,source,columns,sheet,merge_isoforms\nbaker,Yeast,string,"1,3",2,no\n'
    expected = {"columns": "1,3", "sheet": "2", "merge_isoforms": False}
    assert load(networks=sheet).networks["baker"].options.items() > expected.items()
    with pytest.raises(InputError, match="line 3: the taxon 'yeti'"):
        load(species=SPECIES.replace("10116", "yeti"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_people_save_them(load, encoding):
    clean = load()
    networks = (
        "Our networks\n\n# a comment\nName;Taxon;Source;Min score\n\nbaker;4932;STRING;0,7\n;;;\n"
    )
    texts = [
        text.replace("\n", "\r\n")
        for text in (CONFIG.replace("evalue", "Evalue"), SPECIES, networks)
    ]
    assert load(*texts, encoding=encoding) == clean


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"changes": ["timout=3"]}, "'timout' is unknown; did you mean 'timeout'"),
        ({"changes": ["conservation={insertion: 3}"]}, "did you mean 'conservation.insertions'"),
        ({"config": CONFIG.replace("species:", "specis:")}, "did you mean 'species'"),
        ({"changes": ["timeout=soon"]}, "timeout: 'soon' is not of type 'number'"),
        ({"changes": ["solvers=torque"]}, "solvers.0: 'torque' is not one of"),
        ({"changes": ["min_size=30"]}, "exceeds max_size"),
        ({"changes": ["conservation={deletions: half}"]}, "'half' is no budget"),
        ({"changes": ["hits_dir=nowhere"]}, "holds no table such as rat_baker.tsv"),
        ({"changes": ["external_solvers={auto: x}"]}, "name of a built-in"),
        (
            {"changes": [f"downloads={{checksums: {{corum/x: {'a' * 64}}}}}"]},
            "did you mean 'corum/",
        ),
        (
            {"config": CONFIG + "name: other\n"},
            "c.yaml, line 5: not valid YAML: 'name' is given twice",
        ),
        ({"config": CONFIG + "downloads:\n\tretries: 1\n"}, "line 6: .*not tabs"),
        (
            {"species": SPECIES + "Rat,1,corum\n"},
            "species.csv, line 4: the name 'Rat' is used twice",
        ),
        ({"species": SPECIES + "fly,,corum\n"}, "line 4: corum needs the column taxon"),
        (
            {"species": SPECIES + "fly,1,corun\n"},
            "line 4: there is no file 'corun'.*complexportal, corum",
        ),
        ({"species": SPECIES + "fly,1,c.yaml\n"}, "'fly' needs a FASTA file"),
        ({"species": "name,taxon,source\nyeast,4932,complexportal\n"}, "nothing to do"),
        ({"networks": NETWORKS.replace("min_score", "min_scor")}, "did you mean 'min_score'"),
    ],
)
def test_mistakes_are_refused_with_their_place_and_cause(load, changes, message):
    with pytest.raises(InputError, match=message):
        load(**changes)


def test_the_example_does_not_leak_into_another_config(monkeypatch):
    monkeypatch.chdir(ROOT)
    assert settings_from([], ["timeout=3"]).config["search_chunks"] == 2
    assert settings_from(["config/paper.yaml"], []).config["search_chunks"] == 16


def test_a_password_stays_out_of_the_record(load):
    plan = Plan(load(changes=["downloads={mirror: 'http://me:secret@127.0.0.1:1/data'}"]))
    assert "secret" not in str(plan.public_config())


def test_results_of_a_later_format_are_left_alone(tmp_path):
    write_json(tmp_path / "run.json", {"format_version": FORMAT_VERSION + 1})
    with pytest.raises(InputError, match="upgrade"):
        check_format_version(tmp_path / "run.json")


@pytest.mark.parametrize(
    ("setting", "expected"), [(2, 2), (1.0, 1), ("25%", 2), ("0,3", 3), (0, 0)]
)
def test_budgets(setting, expected):
    assert budget(setting, 10) == expected


def test_slugs_are_safe_and_distinct():
    slugs = [slug(name) for name in ("a b", "a/b", "a-b", "..", "-rf", "酵母", "x" * 300)]
    assert len(set(slugs)) == 7 and slugs[2] == "a-b"
    assert all(re.fullmatch(r"\w[\w-]{0,70}", text, re.ASCII) for text in slugs)


def test_the_schema_lists_the_solvers_and_the_manual_every_key():
    assert load_schema("config")["properties"]["solvers"]["items"]["enum"] == list(SOLVERS)
    manual = (ROOT / "config/README.md").read_text()
    schemas = [load_schema(name) for name in ("config", "species", "networks")]
    for schema in schemas:
        for key, rule in schema.get("properties", {}).items():
            assert re.search(rf"`([\w.]+\.)?{key}`", manual), key
            schemas.append(rule)
