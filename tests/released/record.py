"""Stores what a release prints and writes: python3 record.py PATH/TO/cmpopt FOLDER.

The tests hold every later build to each such folder, so a folder is never written twice.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
BINARY, OUT = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()


def run(*arguments, folder=None):
    return subprocess.run([BINARY, *arguments], cwd=folder, capture_output=True, text=True)


def flags():
    """The flags of each command, each with the values that its help lists."""
    commands = re.findall(r"^  ([a-z-]+)  ", run("-h").stdout.split("Options:")[0], re.M)
    found = {}
    for command in commands:
        entries = re.split(r"^ +(?:-\w, )?(?=--)", run("help", command).stdout, flags=re.M)[1:]
        values = {entry.split()[0]: re.findall(r"^ +- ([a-z]+)", entry, re.M) for entry in entries}
        found[command] = values
    del found["help"]
    return found


def store(name, value):
    lines = (f"{json.dumps(key)}: {json.dumps(entry)}" for key, entry in value.items())
    (OUT / name).write_text("{\n" + ",\n".join(lines) + "\n}\n")


OUT.mkdir()
store("flags.json", flags())
with tempfile.TemporaryDirectory() as work:
    shutil.copytree(HERE / "inputs", work, dirs_exist_ok=True)
    results = {}
    for line in (HERE / "commands.txt").read_text().splitlines():
        if line.startswith("#"):
            continue
        name, *arguments = line.split()
        if name.endswith(".jsonl"):
            arguments += ["--transcript", OUT / name]
        done = run(*arguments, "--json", folder=work)
        results[name] = {"status": done.returncode, "output": json.loads(done.stdout)}
    for name, arguments in [
        ("verify", ["verify", "proof.json", "table.csv"]),
        ("verify-criteria", ["verify", "tree.json", "roads.csv"]),
        ("verify-cut", ["verify", "cut.json", "graph.txt"]),
        ("verify-voted", ["verify", "voted.json", "table.csv"]),
        ("study", ["study", "profile.toml", "--out", "study"]),
    ]:
        done = run(*arguments, "--json", folder=work)
        results[name] = {"status": done.returncode, "output": json.loads(done.stdout)}
    store("results.json", results)
    for name in ["proof.json", "tree.json", "cut.json", "voted.json", "profile.toml"]:
        shutil.copy(Path(work, name), OUT)
    shutil.copytree(Path(work, "study"), OUT / "study")
