"""Runs a scaling study's shards on a Dask cluster."""

import subprocess
import tempfile
from os import PathLike
from pathlib import Path
from typing import Any


def _run_shard(study: list[str], shard: str, journals: dict[str, bytes]) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        for name, content in journals.items():
            Path(folder, name).write_bytes(content)
        command = [*study, "--out", folder, "--shard", shard]
        done = subprocess.run(command, capture_output=True, text=True)
        # Status 5 means that a cell failed, which its journal records.
        if done.returncode not in (0, 5):
            raise RuntimeError(done.stderr.strip())
        own = Path(folder, f"cells-{shard.replace('/', '-of-')}.jsonl")
        return {own.name: own.read_bytes()}


def run_study(
    client: Any,
    profile: str | PathLike[str],
    out: str | PathLike[str],
    shards: int,
    executable: str = "cmpopt",
    *,
    threads: int = 1,
) -> Path:
    """Runs `profile` in `shards` parts through a `distributed.Client`, and merges them in `out`.

    Workers need the executable, the profile and its files at the same paths; `out` stays local.
    Dask counts a shard as one core's work, so it gets one thread. More `threads` keep its times
    true only if each worker has that many cores for every task that it runs at once.
    Each shard is saved as it arrives, so a second call goes on. Returns the path of the CSV.
    """
    from distributed import as_completed

    folder, path = Path(out), str(Path(profile).resolve())
    folder.mkdir(parents=True, exist_ok=True)
    journals = {journal.name: journal.read_bytes() for journal in folder.glob("cells*.jsonl")}
    study = [executable, "study", path, "--threads", str(threads)]
    futures = [
        client.submit(_run_shard, study, f"{index}/{shards}", journals, pure=False)
        for index in range(1, shards + 1)
    ]
    for future in as_completed(futures):
        for name, content in future.result().items() if future.status == "finished" else ():
            Path(folder, name).write_bytes(content)
    client.gather(futures)
    merged = subprocess.run([executable, "study", path, "--out", folder, "--merge"])
    if merged.returncode not in (0, 5):
        merged.check_returncode()
    return folder / "results.csv"
