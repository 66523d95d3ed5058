"""How fast a report of 15,000 synthetic complexes in three networks opens and filters in Chromium.

python -m benchmarks.report
"""

from __future__ import annotations

import random
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measuring import verdict
from graphmotif.config.settings import settings_from
from graphmotif.conservation.verdicts import STATUSES, VERDICTS
from graphmotif.readers.proteins.proteome import Proteome
from graphmotif.records import Case, Evidence, Node, ProteinMatch, Search
from graphmotif.results.findings import BEST_MATCH, Finding
from graphmotif.results.methods import Run
from graphmotif.results.page import render_page

COMPLEXES, NETWORKS, PROTEINS = 15_000, ("one", "two", "three"), 20_000
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# Sets a control as a reader would, and gives the milliseconds until the page is laid out anew.
STEP = """([name, value]) => {
  const started = performance.now(), control = document.querySelector(`[name=${name}]`);
  control.value = value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
  document.body.getBoundingClientRect();
  return performance.now() - started;
}"""
STEPS = [("search", text) for text in ("g", "gene1", "gene12", "gene12, gene345", "complex 7", "")]
STEPS += [("sort", "name"), ("verdict", "conserved"), ("q", "0.5"), ("min", "10"), ("sort", "q")]


def findings(rng: random.Random) -> list[Finding]:
    """Every complex has a match in every network, which makes the largest page."""
    found = []
    for number in range(COMPLEXES):
        members = rng.sample(range(PROTEINS), min(80, 3 + int(rng.expovariate(1 / 5)) + 1))
        size = len(members)
        for place, network in enumerate(NETWORKS):
            nodes = [
                Node(
                    *("matched", f"P{m:05}", f"gene{m}", f"Q{place}{m:04}", f"{network}{m}"),
                    *(1e-50, 200, 1, True, rng.randrange(size), m % 90, 1),
                    member_status=STATUSES[m % 4],
                    probability=0.9,
                    member_protein=f"P{m:05}",
                )
                for m in members
            ]
            edges = [(rng.randrange(end), end, False) for end in range(1, size) for _ in range(2)]
            match = ProteinMatch(nodes, edges, Evidence(rng.random(), 1, 0.5, size, 1))
            case = Case(f"species {number % 5}", network, str(number), f"Complex {number}", size)
            matches, p_value = {BEST_MATCH: Search("found", match=match)}, rng.random()
            found.append(
                Finding(case, rng.choice(VERDICTS), "", True, [], matches, p_value, p_value)
            )
    return found


def proteome(name_of: Callable[[int], str]) -> Proteome:
    """Together they hold more sequences than a page takes."""
    return Proteome(dict.fromkeys(map(name_of, range(PROTEINS)), "ACDEFGHIKL" * 50))


def main() -> None:
    run = Run(
        *(settings_from([], []).config, NETWORKS, [], []),
        synthetic=True,
        species_proteomes={f"species {n}": proteome("P{:05}".format) for n in range(5)},
        target_proteomes={
            name: proteome(f"Q{place}{{:04}}".format) for place, name in enumerate(NETWORKS)
        },
    )
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(folder, "report.html")
        path.write_text(render_page(run, findings(random.Random(1)), []), encoding="utf-8")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(offline=True)
        started = time.perf_counter()
        page.goto(path.as_uri())
        page.wait_for_selector("#detail svg")
        seconds = time.perf_counter() - started
        print(
            f"{path.stat().st_size / 2**20:.0f} MiB open in {seconds:.2f} s: {verdict(seconds < 3)}"
        )
        page.wait_for_function("COMPLEXES.at(-1).searchable !== undefined")
        print(f"Ready to search after {time.perf_counter() - started:.2f} s")
        for step in STEPS:
            print(f"{step}: {page.evaluate(STEP, step):.0f} ms; {page.inner_text('#count')}")


if __name__ == "__main__":
    main()
