import csv
import os
import subprocess
from pathlib import Path

from distributed import Client

from cmpopt.dask import run_study

ROOT = Path(__file__).parents[3]
BINARY = os.environ.get("CMPOPT_BINARY", str(ROOT / "target/debug/cmpopt"))
PROFILE = ROOT / "profiles/smoke.toml"


def counts(path):
    rows = csv.DictReader(path.read_text().splitlines())
    return [(row["method"], row["instance"], row["status"], row["comparisons"]) for row in rows]


def test_a_local_cluster_gives_the_unsharded_counts(tmp_path):
    subprocess.run([BINARY, "study", PROFILE, "--out", tmp_path / "whole"], check=True)
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with Client(n_workers=2, **local) as client:
        merged = run_study(client, PROFILE, tmp_path / "parts", shards=3, executable=BINARY)
    assert counts(merged) == counts(tmp_path / "whole/results.csv")


def test_each_shard_gets_one_thread(tmp_path):
    spy = tmp_path / "spy"
    spy.write_text(f'#!/bin/sh\necho "$@" >>{tmp_path}/calls\nexec {BINARY} "$@"\n')
    spy.chmod(0o755)
    profile = tmp_path / "tiny.toml"
    profile.write_text(
        "problem = 'mincut'\ngenerator = 'gnp:n={n},p=1'\nsizes = [8, 9]\n"
        "[[series]]\nmethods = ['flow']\n"
    )
    with Client(processes=False, n_workers=1, dashboard_address=None) as client:
        run_study(client, profile, tmp_path / "out", shards=2, executable=str(spy))
    shards = [call for call in (tmp_path / "calls").read_text().splitlines() if "--shard" in call]
    assert len(shards) == 2 and all("--threads 1" in call for call in shards)
