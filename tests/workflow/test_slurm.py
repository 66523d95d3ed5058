import os
import subprocess
from pathlib import Path

import pytest

from tests.projects import Project

PRIVATE = [
    "unshare",
    "--mount",
    "--net",
    "--uts",
    "--pid",
    "--fork",
    "--mount-proc",
    "--kill-child",
]


def test_the_slurm_profile_gives_the_local_results_despite_a_cancelled_job(
    tmp_path, needs, example
):
    needs("unshare", "ip", "munged", "slurmctld", "slurmd", "sbatch")
    if os.geteuid() != 0 or subprocess.run([*PRIVATE, "true"], capture_output=True).returncode:
        pytest.skip("a private Slurm needs root and the right to make namespaces")
    project = Project(tmp_path / "cluster")
    project.sheet("species", ("gamma", "synthetic"))
    project.sheet("networks", ("alpha", "synthetic"))
    project.run(
        *("--profile", "profiles/slurm", "--jobs", "4", "--slurm-status-command", "squeue"),
        *("--slurm-init-seconds-before-status-checks", "2", "--seconds-between-status-checks", "1"),
        prefix=[*PRIVATE, "bash", Path(__file__).with_name("private_slurm.sh")],
    )
    ours, local = project.findings(), example.findings_of("gamma", "alpha")
    assert ours.keys() == local.keys()
    for name in ours.keys() - {"figure2.tsv"}:  # which sums over all pairs
        assert ours[name] == local[name] != [], name
    jobs = (project.folder / "slurm-jobs.txt").read_text().splitlines()
    assert sum(job.startswith("CANCELLED rule_search") for job in jobs) == 1
    assert sum(job.startswith("COMPLETED rule_search") for job in jobs) == 2
    assert sum("rule_compare" in job for job in jobs) == 1
    assert len(jobs) == 4 + 3 + 1  # searches, batches, and one group to prepare
