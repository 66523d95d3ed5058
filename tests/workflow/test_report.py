"""The report in a real browser, at desktop and phone widths."""

import itertools
import shutil
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import sync_playwright

from graphmotif.conservation.verdicts import STATUSES
from graphmotif.files import read_json
from graphmotif.readers.proteins.fasta import read_fasta
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import Case, Evidence, Node, ProteinMatch, Search
from graphmotif.results.findings import BEST_MATCH, Finding
from graphmotif.results.methods import Run
from graphmotif.results.page import render_page
from graphmotif.tsv import read_tsv
from tests import textbook

HOSTILE = "=</script><!--<script>window.hacked = 1</script><img src=x onerror='window.hacked = 1'>"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
DESKTOP, PHONE = 1400, 375
DASH = "\N{EN DASH}"
BOXES = "nodes => nodes.map(node => node.getBoundingClientRect().toJSON())"


@pytest.fixture(scope="module")
def browser(needs):
    needs("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def visit(browser, example):
    """Opens a report offline. It must raise no error, and ask for nothing but itself."""
    pages, problems = [], []

    def open_page(address="", width=DESKTOP, path=example.results / "report.html"):
        pages.append(
            page := browser.new_page(offline=True, viewport={"width": width, "height": 900})
        )
        page.on("pageerror", lambda error: problems.append(error))
        page.on("request", lambda r: r.url.startswith("http") and problems.append(r.url))
        page.goto(f"{path.as_uri()}#{address}")
        return page

    yield open_page
    for page in pages:
        page.close()
    assert problems == []


@pytest.fixture(scope="module")
def unusual(example, tmp_path_factory):
    """A report with a dense match of 80 proteins, real identifiers and hostile names."""
    nodes = [
        Node(
            "matched", f"FBgn{n:07}", f"Gene{n}", f"P{n:05}", f"RPL{n}A", 1e-50, 200, 1, True, 9, 20
        )
        for n in range(80)
    ]
    nodes[0] = replace(nodes[0], gene=HOSTILE + "\n>\x07", protein=HOSTILE)
    edges = [(a, b, False) for a, b in itertools.combinations(range(80), 2) if (a + b) % 5 == 0]
    found = Search("unproven", "time ran out", ProteinMatch(nodes, edges, Evidence(1, 1, 1, 9, 1)))
    case = Case(HOSTILE, "net", "CPX-1", HOSTILE, 80)
    finding = Finding(case, "conserved", HOSTILE, True, [], {BEST_MATCH: found}, 0.001, 0.01)
    config = read_json(example.results / "run.json")["config"] | {"name": HOSTILE}
    path = tmp_path_factory.mktemp("report") / "unusual.html"
    proteomes = {"net": Proteome({HOSTILE: "MA"})}
    run = Run(config, ["net"], [], [], warnings=[HOSTILE], target_proteomes=proteomes)
    path.write_text(render_page(run, [finding], []))
    return path


@pytest.fixture(scope="module")
def known(tmp_path_factory):
    """A report of complexes that a reader knows by name."""
    path = tmp_path_factory.mktemp("report") / "known.html"
    path.write_text(render_page(textbook.RUN, textbook.FINDINGS, textbook.MEMBERS))
    return path


def names(page):
    return page.locator("#matrix .name").all_inner_texts()


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def saved(page, button, folder, within="main"):
    with page.expect_download() as download:
        page.click(f"{within} >> text={button}")
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def test_the_answer_comes_first_and_leads_to_its_complexes(visit, example, tmp_path):
    summary = example.table("conservation_summary.tsv")
    rows = [row for row in summary if (row["network"], row["verdict"]) == ("beta", "conserved")]
    page = visit()
    assert (
        page.inner_text("#count")
        == f"1 to 20 of {len({(r['species'], r['complex']) for r in summary})} complexes"
    )
    assert not any(word in page.inner_text("main") for word in ("feasible", "colour", "pair"))
    card = page.locator(".card:has(h2:text-is('beta'))")
    shares = Counter(row["subunits"] for row in summary if row["network"] == "beta")
    most = shares["all"] + shares["most"]
    assert f"{most} of {shares.total() - shares['']} complexes have all or" in card.inner_text()
    legend = card.locator(".key span").all_inner_texts()
    assert {f"{shares['all']} all", "1 none detected", f"{len(rows)} conserved"} < set(legend)
    assert "covers 96% of the proteome" in card.inner_text() and "q ≤ 0.05" in page.inner_text(
        "main"
    )
    card.locator(".subunits a").click()
    page.wait_for_selector(f"#count:has-text('of {most} complexes')")
    card.locator(".support a").click()
    page.wait_for_selector(f"#count:has-text('of {len(rows)} complexes')")
    columns = "species", "network", "complex", "verdict", "matched"
    table = read_tsv(saved(page, "Save as TSV", tmp_path))
    assert sorted([row[c] for c in columns] + [float(row["q_value"])] for row in table) == sorted(
        [row[c] for c in columns] + [float(row["q_value"])] for row in rows
    )


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_filters_order_and_selection_live_in_the_address(visit, width):
    page = visit(width=width)
    page.select_option("[name=species]", "gamma")
    page.fill("[name=min]", "9")
    page.fill("[name=q]", "0.05")
    page.select_option("[name=sort]", "size")
    assert names(page) == [f"Synthetic complex C{number}" for number in (17, 16, 14, 15)]
    page.click("#matrix th >> text=Complex")
    page.click("#matrix th >> text=Complex")
    assert names(page) == sorted(names(page), reverse=True)
    page.click("#matrix tr:has-text('C16') td.cell button")
    page.click("#detail >> text=Alternative 1")
    assert page.locator("#detail h2").bounding_box()["y"] < 900

    again = visit(page.url.partition("#")[2], width)
    assert names(again) == names(page) and again.input_value("[name=min]") == "9"
    assert again.locator("#detail h2").bounding_box()["y"] < 900
    assert again.inner_text("#detail") == page.inner_text("#detail")
    assert again.inner_text(".matches [aria-pressed=true]") == "Alternative 1"
    page.go_back()
    page.wait_for_selector(".matches [aria-pressed=true]:has-text('Best match')")
    page.click(".networks >> text=in beta")
    assert "Protein in beta" in page.text_content(".members")


def test_every_complex_can_be_found_and_says_why_member_by_member(visit):
    page = visit("species=gamma&network=alpha&verdict=too+few+homologues")
    size = int(page.inner_text("#matrix tbody td:nth-child(2)"))
    assert texts(page, ".members .tag") == ["none detected"] * size
    assert "No hit is convincing as its orthologue." in page.inner_text(".members")
    assert not any(word in page.text_content("#complexes") for word in (" lost", "absent"))
    page.click("#clear")
    for words, expected in [("CPX18A", "C18"), ("complex c19", "C19"), ("gamma0251", "C01")]:
        page.fill("[name=search]", words)
        assert set(names(page)) == {f"Synthetic complex {expected}"}
    page.fill("[name=search]", "cpx18a")
    assert "not tested" in page.inner_text(".verdict") and "fewer" in page.inner_text(".verdict")
    page.fill("[name=search]", "no such thing")
    assert (page.inner_text("#count"), page.inner_text("#detail")) == ("No complex fits.", "")


def test_an_added_subunit_stands_out(visit):
    page = visit("of=gamma&complex=C24&in=alpha")
    assert "cpx24g" in page.inner_text(".members tr.inserted:has(.added)")
    assert "no homologue" in page.inner_text(".members tr.missing")
    assert texts(page, ".grid .tile:has([fill='#e69f00']):has(title) text") == ["cpx24g"] * 2
    assert "rank 1, reciprocal best" in page.inner_text(".members tr.matched")
    assert page.locator(".node path[fill='#e69f00']").count() == 1
    assert page.locator(".node").count() == 8 and page.locator(".drawing line").count() == 21


@pytest.mark.parametrize("tab", ["complexes", "comparison", "experiment", "methods"])
def test_nothing_is_off_the_screen_of_a_phone(visit, tab):
    page = visit(width=PHONE)
    page.click(f"[data-tab={tab}]")
    boxes = page.locator(f"#{tab} :is(td, p, button, dd, img)").evaluate_all(BOXES)
    assert any(box["width"] for box in boxes) and max(box["right"] for box in boxes) <= PHONE
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE


def test_the_experiment_leads_to_its_matches_and_the_methods_are_this_runs(visit, example):
    page = visit("tab=methods")
    methods = page.inner_text("#methods")
    assert all(text in methods for text in ("blastp: 2.", "4,999 random", "synthetic", "Camacho"))
    page.click("[data-tab=experiment]")
    page.click("text=Show those complexes")
    exact = {(row["species"], row["complex"]) for row in example.table("matches.tsv")}
    page.wait_for_selector(f"#count:has-text('of {len(exact)} complexes')")


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_eighty_labels_keep_their_size_and_do_not_overlap(visit, unusual, width):
    boxes = visit(width=width, path=unusual).locator(".node").evaluate_all(BOXES)
    assert len(boxes) == 80 and min(box["height"] for box in boxes) >= 31
    for a, b in itertools.combinations(boxes, 2):
        is_beside = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert is_beside or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]


def test_a_drawing_zooms_drags_and_saves(visit, tmp_path):
    page = visit("of=gamma&complex=C23&in=alpha")
    node = page.locator(".node").first
    node.hover()
    before = node.bounding_box()
    page.mouse.down()
    page.mouse.move(before["x"] + before["width"] / 2 + 30, before["y"] + before["height"] / 2)
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(before["x"] + 30, abs=2)
    page.keyboard.down("Control")
    page.mouse.wheel(0, -500)
    page.wait_for_selector(".scene[transform*='scale(1.41']")
    page.keyboard.up("Control")
    top = page.evaluate("scrollY")
    page.mouse.wheel(0, -100)
    page.wait_for_function(f"scrollY < {top}")
    assert node.bounding_box()["width"] == pytest.approx(1.41 * before["width"], rel=0.05)

    svg = ElementTree.parse(saved(page, "Save SVG", tmp_path, ".drawing")).getroot()
    assert {f"cpx23{letter}" for letter in "abcdefgh"} <= set(svg.itertext())
    png = saved(page, "Save PNG", tmp_path, ".drawing").read_bytes()
    assert png.startswith(b"\x89PNG") and int.from_bytes(png[16:20]) == 4 * int(svg.get("width"))


def test_identifiers_link_to_their_databases_and_users_text_stays_text(visit, unusual, tmp_path):
    page = visit(path=unusual)
    for text, address in [
        ("CPX-1", "https://www.ebi.ac.uk/complexportal/complex/CPX-1"),
        ("P00007", "https://www.uniprot.org/uniprotkb/P00007/entry"),
        ("FBgn0000007", "https://flybase.org/reports/FBgn0000007"),
    ]:
        assert page.get_attribute(f"#detail a:text-is('{text}')", "href") == address
    assert page.locator(".members a").count() == 159
    for place in ("h1", ".warning", "#matrix", "#detail h2", ".verdict", ".members"):
        assert HOSTILE in page.inner_text(place)
    assert "Not proven best" in page.inner_text("#detail")
    assert saved(page, "Save as TSV", tmp_path).read_text().splitlines()[1].startswith("'=<")
    header, sequence = saved(page, "Save FASTA", tmp_path).read_text().splitlines()
    assert HOSTILE in header and sequence == "MA"
    for figure in (".grid", ".drawing", ".comparison"):
        if figure == ".comparison":
            page.click("#compare")
        svg = ElementTree.parse(saved(page, "Save SVG", tmp_path, figure))
        assert svg.find(".//{*}script") is None and "<script>" in "".join(svg.getroot().itertext())
    assert page.evaluate("window.hacked") is None


def test_the_grid_comes_first_and_saves_with_its_title_species_and_legend(visit, known, tmp_path):
    page = visit("complex=10", path=known)
    assert page.locator("#detail figure").first.get_attribute("class") == "grid"
    assert texts(page, ".grid .tile:has(title) text") == [
        *("mcm2", DASH, "mcm2*", DASH, DASH, "dpa", "mcm5", DASH),
        *("mcm6‡", DASH, "mcm10†", DASH, "cdt1"),
    ]
    svg = ElementTree.parse(saved(page, "Save SVG", tmp_path, ".grid")).getroot()
    words = {"MCM", "human", "yeast", "fly", "5/6 ●", "1/6", "MCM4", "added", *STATUSES[:-1]}
    assert words < set(svg.itertext())
    shades = {(one.get("fill"), one.get("fill-opacity")) for one in svg.iterfind(".//{*}rect[@rx]")}
    assert len(shades) == 6
    png = saved(page, "Save PNG", tmp_path, ".grid").read_bytes()
    assert int.from_bytes(png[16:20]) == 4 * int(svg.get("width"))


def test_each_subunit_says_why_and_the_sequences_save(visit, known, tmp_path):
    page = visit("complex=10", path=known)
    diverged = page.inner_text(".members tr:has-text('MCM10')")
    assert "E = 0.02" in diverged and "with mcm2, mcm5" in diverged
    assert "50% of the subunit aligns with 80% of the protein, 100% identical" in diverged
    assert "Its best hit, mcm5, stands for MCM5." in page.inner_text(".members tr.missing")
    assert "5 of 6 found, as 4 proteins" in page.inner_text("#detail .subunits")
    assert texts(page, ".node:has-text('mcm2') text") == ["mcm2", "MCM2, MCM3"]
    records, _ = read_fasta(saved(page, "Save this match as FASTA", tmp_path))
    assert [(one.id, len(one.sequence)) for one in records] == [
        ("hMCM10", 80),
        ("ymcm2", 2),
        ("ymcm10", 50),
        ("ymcm6", 2),
    ]
    assert "no sequence for 7 of" in page.inner_text(".sequences")


def test_one_complex_in_several_species_has_its_grid_first(visit, tmp_path):
    run, findings = replace(textbook.RUN, is_workflow=False), textbook.FINDINGS[9:11]
    (path := tmp_path / "one.html").write_text(render_page(run, findings, iter(textbook.MEMBERS)))
    page = visit(path=path, width=PHONE)
    assert page.locator(".grid svg").bounding_box()["y"] < 400 and page.is_hidden("#matrix")
    page.click(".networks >> text=in fly")
    assert "1 of 6 found" in page.inner_text("#detail .subunits")


def test_ticked_complexes_are_compared(visit, known, tmp_path):
    page = visit(path=known)
    page.get_by_label("Compare MCM").check()
    page.get_by_label("Compare TFIIH core").check()
    page.click("text=Compare 2 ticked")
    sectors = [pie.locator("path").count() for pie in page.locator(".pie").all()]
    assert sectors == [6, 6, 6, 3, 3]  # each complex has a key
    coulson = set(
        ElementTree.parse(saved(page, "Save SVG", tmp_path, ".comparison")).getroot().itertext()
    )
    assert {"Complexes of human in yeast and fly", "TFIIH core", *STATUSES[:-1]} < coulson
    page.click("text=Heat map")
    page.reload()
    assert texts(page, ".row .tile") == ["5/6 ●", "1/6", "3/3 ●"]
    assert {"all", "most", "few"} < set(texts(page, ".comparison .legend text"))


def test_without_ticks_the_first_forty_are_compared(visit):
    assert visit("tab=comparison&plot=heat").locator(".comparison .row").count() == 40


def test_search_takes_synonyms_and_lists_of_genes_and_ranks_by_fit(visit, known):
    page = visit(path=known)
    for typed, expected in {
        "apc/c": ["Anaphase-promoting complex", "APC/C inhibitor"],
        "complex I": ["Respiratory chain complex I", "ESCRT-I complex"],
        "ERCC2, ERCC3": ["TFIIH core", "TFIIH", "CIA targeting complex"],
        "TFIIH complex": ["TFIIH"],
        "ii": ["Respiratory chain complex II"],
        "fii": ["TFIIH", "TFIIH core"],
        "dpa; nothing": ["MCM"],
    }.items():
        page.fill("[name=search]", typed)
        assert names(page) == expected, typed
    assert "none has NOTHING" in page.inner_text("#count")
    page.fill("[name=search]", "dpa; nothing; nowhere")
    assert names(page) == []


def test_variants_fold_into_one_row(visit, known):
    page = visit("search=APC1", path=known)
    assert page.inner_text("#count") == "1 to 1 of 1 complex, with 1 more variant"
    page.click(".fold")
    page.click("#matrix >> text=Cyclosome")
    assert page.inner_text("#detail h2") == names(page)[1] == "Cyclosome, testis variant"
    page.click(".fold")
    assert names(page) == ["Anaphase-promoting complex"]


def test_a_link_to_an_unknown_complex_says_so(visit, known):
    page = visit("of=human&complex=TFIIH", path=known)
    assert "has no complex of human called “TFIIH”" in page.inner_text("#detail")
    assert page.locator("#detail h2").count() == 0
    page.click("text=Search for it")
    assert page.inner_text("#detail h2") == "TFIIH"
    page.goto(f"{known.as_uri()}#complex=2&in=worm")
    page.wait_for_selector("#detail .warning:has-text('worm')")


def test_the_keyboard_moves_in_the_matrix_and_one_tab_reaches_the_details(visit, known):
    page = visit(path=known)
    second = names(page)[1]
    page.focus("#matrix [aria-pressed=true]")
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    assert page.inner_text("#detail h2") == second
    assert page.get_attribute("#matrix :focus", "aria-pressed") == "true"
    page.keyboard.press("Tab")
    assert page.locator("#detail :focus").count() == 1
    page.keyboard.press("Escape")
    assert page.get_attribute("#matrix :focus", "aria-pressed") == "true"


def test_the_page_follows_dark_mode_but_prints_and_saves_for_paper(visit, known, tmp_path):
    page = visit(path=known)
    colours = """() => [getComputedStyle(document.body).backgroundColor,
        getComputedStyle(document.querySelector(".grid text")).fill]"""
    light, file = page.evaluate(colours), saved(page, "Save SVG", tmp_path).read_text()
    page.emulate_media(color_scheme="dark")
    assert not set(page.evaluate(colours)) & set(light)
    assert saved(page, "Save SVG", tmp_path).read_text() == file
    page.emulate_media(media="print")
    assert page.evaluate(colours) == light and page.is_visible(".grid svg")
    controls = ":is(button, select, input):visible"
    assert page.locator(controls).count() == page.locator("#matrix button:visible").count() > 0


def test_without_conservation_the_experiment_opens_first(visit, example_copy):
    before = example_copy.findings()
    (example_copy.results / "mine.txt").touch()
    example_copy.run("--config", "conservation={enabled: false}")
    moved = {path.name for path in (example_copy.results / "earlier").iterdir()}
    assert moved == {name for name in before if name.startswith("conservation")} != set()
    assert example_copy.findings().keys() == before.keys() - moved
    assert (example_copy.results / "mine.txt").exists()

    page = visit(path=example_copy.results / "report.html")
    assert page.is_visible("#experiment") and not page.is_visible("#complexes")
    page.click("text=Show those complexes")
    page.wait_for_selector(".verdict .tag:text-is('exact match')")
    assert page.locator(".node").count() == page.locator(".members tr.matched").count() >= 4
    page.fill("[name=search]", "C21")
    page.select_option("[name=verdict]", "no exact match")
    assert page.locator(".members >> text=the network does not join").count() == 5
    assert "not matched" in texts(page, ".grid .legend text")
