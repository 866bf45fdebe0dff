"""Every code sample of the README and the manual, run as it is printed.

Rust samples are the facade's doctests. Commands that install, build or queue jobs have stand-ins
here, which check their arguments; `make packages` installs for real.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
BINARY = Path(os.environ.get("CMPOPT_BINARY", ROOT / "target/debug/cmpopt"))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

STAND_INS = {
    "make": f'exec {shutil.which("make")} --dry-run -C "$ROOT" "$@"',
    "cargo": """
        for last; do :; done
        case $1 in
            install) grep -F "[[bin]]" "$ROOT/$last/Cargo.toml" ;;
            bench) grep -F "[[bench]]" "$ROOT/benches/Cargo.toml" ;;
            *) exit 2 ;;
        esac""",
    "pip": 'test -e "$ROOT/$2/pyproject.toml"',
    "python3": f'exec "{sys.executable}" "$@"',
    "YOUR-MODEL-COMMAND": "cat > /dev/null; echo A",
    "sbatch": """
        export SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=1
        export SLURM_ARRAY_TASK_COUNT=1 SLURM_ARRAY_TASK_ID=1
        case $1 in
            --parsable) shift; sh "$@" >&2 && echo 7 ;;
            --dependency=afterany:7) sh -c "$3" ;;
            *) exit 2 ;;
        esac""",
}


def samples():
    for page in PAGES:
        blocks = re.findall(r"^```(.*)\n((?s:.*?))^```$", page.read_text(), re.MULTILINE)
        for at, (language, code) in enumerate(blocks):
            yield pytest.param(page, language, code, id=f"{page.stem}-{at}-{language}")


@pytest.fixture
def run(tmp_path):
    for shipped in ["examples", "profiles", "scripts"]:
        shutil.copytree(ROOT / shipped, tmp_path / shipped)
    # The real one takes a cluster.
    large = tmp_path / "profiles/large.toml"
    large.write_text('problem = "mst"\ngenerator = "grid:rows={n},columns=9"\nsizes = [9, 20]')
    own = tmp_path / "profiles/own-solver.toml"
    own.write_text(re.sub(r"(?m)^sizes = .*", "sizes = [64, 128]", own.read_text()))
    tools = tmp_path / "tools"
    tools.mkdir()
    for name, script in STAND_INS.items():
        (tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (tools / name).chmod(0o755)
    path = os.pathsep.join([str(tools), str(BINARY.parent), os.environ["PATH"]])
    settings = {"cwd": tmp_path, "env": os.environ | {"PATH": path, "ROOT": str(ROOT)}}

    def run(command, name=None, code=None):
        if name is not None:
            (tmp_path / name).write_text(code)
        # A person who always prefers the left.
        typed = b"l\n" * 300
        done = subprocess.run(["sh", "-ec", command], input=typed, capture_output=True, **settings)
        assert done.returncode == 0, done.stderr.decode()

    return run


@pytest.mark.parametrize("page, language, code", list(samples()))
def test_sample(page, language, code, run):
    match language:
        case "sh" if "$job" in code:
            run(code)
        case "sh":
            for command in code.replace("\\\n", "").splitlines():
                run(command)
        # These two are shown whole, and the commands beside them run them.
        case "python" if "input()" in code:
            assert (ROOT / "examples/solvers/local_search.py").read_text().endswith(code)
        case "toml" if "[solvers]" in code:
            assert (ROOT / "profiles/own-solver.toml").read_text() == code
        case "python":
            run("python3 sample.py", "sample.py", code)
        case "toml" if code.startswith("[dependencies]"):
            for name, source in tomllib.loads(code)["dependencies"].items():
                manifest = ROOT / source["path"].removeprefix("cmpopt/") / "Cargo.toml"
                assert tomllib.loads(manifest.read_text())["package"]["name"] == name
        case "toml":
            run("cmpopt study sample.toml --out sample", "sample.toml", code)
        case "json":
            assert all(isinstance(json.loads(line), dict) for line in code.splitlines())
        case "rust":
            assert f'/docs/{page.name}")]' in (ROOT / "crates/cmpopt/src/lib.rs").read_text()
        case _:
            assert language == "text" and "→" in code, "only a diagram goes untested"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        headings = re.findall(r"^#+ (.*)", (page.parent / (name or page.name)).read_text(), re.M)
        anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
        assert anchor in ["", *anchors], f"{name}#{anchor}"
