"""A judge that asks a language model, through any command that turns a prompt into a reply.

    llm.py --goal "a car for a long commute" -- COMMAND...
    llm.py --criteria minutes,toll --goal "a relaxed drive" -- COMMAND...

COMMAND gets each prompt on standard input. Models favour whichever option comes first, so each pair
is shown in both orders. Two replies that disagree give `?`, which is no verdict.

A call that exits with an error, as under a rate limit, is tried again after 1, 2, 4, ... seconds.
That is not done if the command cannot be run, or says that it was misused or refused. A reply that
does not end in a verdict is asked for once more, and then ends the run.
"""

import argparse
import itertools
import json
import re
import subprocess
import sys
import time
from typing import Any

# A letter counts only as the whole reply or after the word, since a cut-off reply may end in one.
VERDICT = re.compile(r"(?:\A|(?i:\bverdict)\W*:)[\s*_`\"']*([AB])[\s*_`\"'.]*\Z")
# What shells and sysexits.h use for a command that is misused, missing or not allowed.
LASTING_STATUSES = {2, 64, 77, 78, 126, 127}
LASTING_WORDS = re.compile(
    r"\b40[0-4]\b|unauthori[sz]ed|forbidden|api.?key|not found|unknown model", re.IGNORECASE
)
PASSING_WORDS = re.compile(r"\b429\b|rate.?limit|too many requests", re.IGNORECASE)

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


def call(prompt: str) -> str:
    """The model's reply."""
    for attempt in itertools.count():
        try:
            reply = subprocess.run(arguments.command, input=prompt, capture_output=True, text=True)
        except OSError as error:
            sys.exit(f"the model cannot be started: {error}")
        if reply.returncode == 0:
            return reply.stdout
        said = (reply.stdout + reply.stderr)[-300:]
        trouble = f"the model exited with {reply.returncode} and said {said!r}"
        is_refused = LASTING_WORDS.search(said) and not PASSING_WORDS.search(said)
        is_lasting = reply.returncode in LASTING_STATUSES or is_refused
        if is_lasting or attempt >= arguments.retries:
            break
        wait = min(2**attempt, 60)
        print(f"{trouble}; trying again in {wait} s", file=sys.stderr)
        time.sleep(wait)
    sys.exit(trouble)


def prefers_first(first: str, second: str) -> bool:
    prompt = (
        f"Which option is better as {arguments.goal}?\n\nA: {first}\nB: {second}\n\n"
        'End your reply with the line "Verdict: A" or "Verdict: B".\n'
    )
    for _ in range(2):
        reply = call(prompt)
        if verdict := VERDICT.search(reply):
            return verdict[1] == "A"
    sys.exit(f"the model gave no verdict, and may have been cut off: {reply[-200:]!r}")


for line in sys.stdin:
    a, b = (describe(json.loads(line), side) for side in "ab")
    votes_for_a = prefers_first(a, b) + (not prefers_first(b, a))
    print(">?<"[votes_for_a], flush=True)
