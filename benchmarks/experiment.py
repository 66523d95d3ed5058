"""A finished run's Figure 2 with the sizes of its instances, and what those times are made of.

    python -m benchmarks.experiment results/snapshot [OTHER_RUN ...]

Given other runs of the same study, such as with other aligners, it compares their answers instead.
Each of those runs needs a solver that counts.
"""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from benchmarks.finished_run import load_complexes, load_pair
from benchmarks.measuring import best_of, print_row, print_table
from graphmotif import read_results
from graphmotif.instances import reasons
from graphmotif.instances.coloring import Policy
from graphmotif.results.figure2 import label, readable_time
from graphmotif.solvers.baselines.gramofone import build_model
from graphmotif.solvers.control import Control
from graphmotif.solvers.search.improving import grow

SEARCH = ["species", "network", "complex"]


def subtree_counts(results: Path) -> dict[tuple[str, ...], int]:
    """For each feasible search that a solver has counted."""
    runs = read_results(results)["runs"].dropna(subset="count")
    return runs.set_index(SEARCH)["count"].to_dict()


def compare(runs: list[Path]) -> None:
    counts, rows = list(map(subtree_counts, runs)), []
    for results, own in zip(runs, counts, strict=True):
        differing = sum(own.get(key) != counts[0].get(key) for key in own | counts[0])
        rows.append([results.name, len(own), sum(map(bool, own.values())), differing])
    print_table(["Run", "Feasible", "With a match", "With another answer than the first"], rows)


def main(results: Path) -> None:
    tables = read_results(results)
    feasible, cells = tables["complexes"].query("feasible"), tables["figure2"]
    print_row(["Size", "Complexes", "After pruning", *map(label, cells["solver"].unique())])
    for size, cases in feasible.groupby("size"):
        left = cases["after_pruning"]
        times = [
            (
                "-"
                if cell.timeouts + cell.errors == cell.instances
                else readable_time(cell.mean_seconds)
            )
            + (f" ({cell.timeouts + cell.errors})" if cell.timeouts + cell.errors else "")
            for cell in cells[cells["size"] == size].itertuples()
        ]
        print_row([size, len(cases), f"{left.median():.0f}, {left.max()}", *times])
    runs = tables["runs"]
    totals = runs.groupby("solver")["seconds"].sum()[cells["solver"].unique()]
    print_row(["All, in total", len(feasible), "", *map(readable_time, totals)])
    print(runs.groupby("solver")["status"].value_counts().unstack(fill_value=0))
    searches = (~tables["complexes"]["reason"].isin([reasons.TOO_SMALL, reasons.TOO_LARGE])).sum()
    matched = len(runs.query("status == 'found'").drop_duplicates(SEARCH))
    print(f"Of {searches:,} searches, {len(feasible)} are feasible and {matched} have a match")
    print(f"Of the feasible ones, {feasible['size'].isin([4, 5]).mean():.0%} have size 4 or 5")

    guessed, building = 0, 0.0
    for (species, network), cases in feasible.groupby(["species", "network"]):
        pair, wanted = load_pair(results, species, network), set(cases["complex"])
        for one in load_complexes(results, species):
            if one.id in wanted:
                instance = pair.query(one, Policy()).pruned
                guessed += (
                    len(grow(instance.graph, instance.palette, instance.size)) == instance.size
                )
                building += best_of(1, partial(build_model, instance, Control()))
    print(f"The greedy guess of auto settles {guessed} of {len(feasible)}")
    if total := totals.get("gramofone-pb"):
        print(f"Building its models takes {building:.2f} s, {building / total:.0%} of gramofone-pb")


if __name__ == "__main__":
    if sys.argv[2:]:
        compare(list(map(Path, sys.argv[1:])))
    else:
        main(Path(sys.argv[1]))
