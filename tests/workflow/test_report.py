"""The report in a real browser."""

import copy
import shutil
from collections import Counter

import pytest
from playwright.sync_api import sync_playwright

from graphmotif.files import read_json, write_json
from graphmotif.results.page import write_report

HOSTILE = "</script><script>window.hacked = 1</script><img src=x onerror='window.hacked = 1'>"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def page(example, tmp_path_factory, needs):
    """The example's matches, eighty times over, one of them under a hostile name."""
    needs("chromium")
    folder = tmp_path_factory.mktemp("report")
    data = read_json(example.results / "work/conservation-v2.json")
    data["cases"] = [copy.deepcopy(one) for one in data["cases"] * 80]
    for number, one in enumerate(data["cases"]):
        one["case"]["complex"] = f"C{number}"
    matches = ((one["case"], one["search"]["match"]["nodes"]) for one in data["cases"])
    case, nodes = next(pair for pair in matches if any(n["role"] == "inserted" for n in pair[1]))
    case["name"] = nodes[0]["gene"] = HOSTILE
    nodes.append({"role": "missing", "member": "lost1"})
    gapped = dict(Counter(node["role"] for node in nodes), nodes=nodes)
    write_json(folder / "data.json", data)
    inputs = {
        "comparison": example.results / "work/comparison-v2.json",
        "conservation": folder / "data.json",
    }
    policy = {"coloring": "lists", "insertions": 2, "deletions": 1, "min_size": 4, "max_size": None}
    about = {
        "name": HOSTILE,
        "synthetic": True,
        "networks": ["alpha", "beta"],
        "policies": dict.fromkeys(inputs, policy),
    }
    write_report(
        inputs,
        about,
        {kind: folder / f"out.{kind}" for kind in ("html", "png", "svg", "graphml", "summary")},
    )
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(offline=True)
        page.problems, page.gapped = [], gapped
        page.on("pageerror", lambda error: page.problems.append(error))
        page.on("request", lambda request: page.problems.append(request.url))
        page.goto((folder / "out.html").as_uri())
        page.problems.remove(page.url)
        yield page
        browser.close()


def column(page, number):
    return page.locator(f"#list tbody td:nth-child({number})").all_inner_texts()


def test_thousands_of_matches_are_paged_and_sorted(page):
    page.fill("#search", "")
    assert page.inner_text("#count") == "1 to 12 of 4800"
    page.click("#list th >> text=Size")
    assert set(column(page, 5)) == {"4"}
    page.click("#list th >> text=Size")
    assert min(map(int, column(page, 5))) >= 12
    page.click("#next")
    assert page.inner_text("#count") == "13 to 24 of 4800"
    assert page.locator("#list svg").count() == 12


def test_a_hostile_name_stays_text_and_roles_are_drawn_apart(page):
    page.fill("#search", "<SCRIPT>")
    assert column(page, 2) == [HOSTILE]
    assert HOSTILE in page.inner_text("h1") and HOSTILE in page.inner_text("#detail h3")
    for role, shape in [
        ("matched", "circle[fill='#0072b2']"),
        ("inserted", "path[fill='#e69f00']"),
        ("missing", "circle[stroke-dasharray]"),
    ]:
        assert (
            page.locator(f"#detail svg {shape}").count() == page.gapped[role] + 1
        )  # and the legend
    assert page.gapped["nodes"][1]["gene"] in page.text_content("#detail svg")
    assert "NaN" not in page.inner_html("#matches")
    assert page.evaluate("window.hacked") is None
    assert page.problems == []


def test_a_search_without_results_and_the_exact_matches(page):
    page.fill("#search", "no such thing")
    assert page.inner_text("#count") == "No matches"
    page.fill("#search", "")
    page.select_option("#analysis", "comparison")
    assert set(column(page, 7)) == set(column(page, 8)) == {"0"}
    page.select_option("#analysis", "conservation")
