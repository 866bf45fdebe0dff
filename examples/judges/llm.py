"""A judge that asks a language model, through any command that turns a prompt into a reply.

    llm.py --goal "a car for a long commute" -- COMMAND...
    llm.py --criteria minutes,toll --goal "a relaxed drive" -- COMMAND...

COMMAND gets each prompt on standard input. Models favour whichever option comes first, so each pair
is shown in both orders, and two replies that disagree are a tie. A call that fails, as under a rate
limit, is tried again after 1, 2, 4, ... seconds.
"""

import argparse
import itertools
import json
import re
import subprocess
import sys
import time
from typing import Any

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("--criteria", help="the same list as cmpopt's --criteria")
parser.add_argument("--goal", required=True, help="what a good option is for")
parser.add_argument("--retries", type=int, default=5, help="how often to try a call again")
parser.add_argument("command", nargs="+")
arguments = parser.parse_args()


def describe(question: dict[str, Any], side: str) -> str:
    """One option as JSON, in which a cell's text cannot pass for part of the prompt."""
    if f"{side}_row" in question:
        return json.dumps(question[f"{side}_row"], ensure_ascii=False)
    if not arguments.criteria or f"{side}_totals" not in question:
        sys.exit("this judge needs the rows that `choose` sends, or --criteria and their totals")
    names = arguments.criteria.split(",")
    return json.dumps(dict(zip(names, question[f"{side}_totals"], strict=True)))


def prefers_first(first: str, second: str) -> bool:
    prompt = (
        f"Which option is better as {arguments.goal}?\n\nA: {first}\nB: {second}\n\n"
        "End your reply with a line that holds only the letter A or B.\n"
    )
    for attempt in itertools.count():
        reply = subprocess.run(arguments.command, input=prompt, stdout=subprocess.PIPE, text=True)
        verdict = re.search(r"(?:^|[\n:])\W*([AB])\W*\Z", reply.stdout)
        if reply.returncode == 0 and verdict is not None:
            return verdict[1] == "A"
        trouble = f"the model exited with {reply.returncode} and said {reply.stdout[-200:]!r}"
        if attempt >= arguments.retries:
            break
        wait = min(2**attempt, 60)
        print(f"{trouble}; trying again in {wait} s", file=sys.stderr)
        time.sleep(wait)
    sys.exit(trouble)


for line in sys.stdin:
    a, b = (describe(json.loads(line), side) for side in "ab")
    votes_for_a = prefers_first(a, b) + (not prefers_first(b, a))
    print(">=<"[votes_for_a], flush=True)
