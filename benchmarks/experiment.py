"""A finished run's Figure 2 with the sizes of its instances, and what those times are made of.

python -m benchmarks.experiment results/snapshot
"""

from __future__ import annotations

import sys
from functools import partial
from pathlib import Path

from benchmarks.finished_run import load_complexes, load_pair
from benchmarks.measuring import best_of, print_row
from graphmotif import read_results
from graphmotif.instances.coloring import Policy
from graphmotif.results.figure2 import label, readable_time
from graphmotif.solvers.baselines.gramofone import build_model
from graphmotif.solvers.control import Control
from graphmotif.solvers.search.greedy import grow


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
    print(runs.groupby("solver")["status"].value_counts().unstack(fill_value=0))
    print(runs.groupby("solver")["seconds"].sum())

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
    total = runs.query("solver == 'gramofone-pb'")["seconds"].sum()
    print(f"The greedy guess of auto settles {guessed} of {len(feasible)}")
    print(f"Building the models takes {building:.2f} s; gramofone-pb took {total:.2f} s in all")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
