"""A judge that asks a language model, through any command that turns a prompt into a reply.

    llm.py --table cars.csv --goal "a car for a long commute" -- COMMAND...
    llm.py --criteria minutes,toll --goal "a relaxed drive" -- COMMAND...

COMMAND gets each prompt on standard input. Models favour whichever option comes first, so each pair
is shown in both orders, and two replies that disagree are a tie.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
from typing import Any

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
source = parser.add_mutually_exclusive_group(required=True)
source.add_argument("--table", help="the CSV file that `choose` reads")
source.add_argument("--criteria", help="the same list as cmpopt's --criteria")
parser.add_argument("--goal", required=True, help="what a good option is for")
parser.add_argument("command", nargs="+")
arguments = parser.parse_args()

rows: list[dict[str, str]] = []
if arguments.table:
    with open(arguments.table, newline="", encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table))
    # cmpopt also reads comments and other separators, and the rows' numbers would then differ.
    if any(None in row or len(row) < 2 or None in row.values() for row in rows):
        sys.exit(f"{arguments.table} must be plain CSV: a header, and then rows as wide as that")


def describe(question: dict[str, Any], side: str) -> str:
    """One option as JSON, in which a cell's text cannot pass for part of the prompt."""
    if arguments.table:
        return json.dumps(rows[question[side][0]], ensure_ascii=False)
    names = arguments.criteria.split(",")
    return json.dumps(dict(zip(names, question[f"{side}_totals"], strict=True)))


def prefers_first(first: str, second: str) -> bool:
    prompt = (
        f"Which option is better as {arguments.goal}?\n\nA: {first}\nB: {second}\n\n"
        "End your reply with a line that holds only the letter A or B.\n"
    )
    reply = subprocess.run(arguments.command, input=prompt, stdout=subprocess.PIPE, text=True)
    verdict = re.search(r"(?:^|[\n:])\W*([AB])\W*\Z", reply.stdout)
    if reply.returncode != 0 or verdict is None:
        sys.exit(f"the model exited with {reply.returncode} and said {reply.stdout[-200:]!r}")
    return verdict[1] == "A"


for line in sys.stdin:
    a, b = (describe(json.loads(line), side) for side in "ab")
    votes_for_a = prefers_first(a, b) + (not prefers_first(b, a))
    print(">=<"[votes_for_a], flush=True)
