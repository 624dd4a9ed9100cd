"""The prover beside Z3, cvc5 and CrossHair: python tests/benchmarks/prover.py [--limit S] [NAME ...].

Needs the extra `benchmark`, and Linux or macOS. It prints a Markdown table, and exits with 1 if our verdict is wrong.
"""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

HERE = Path(__file__).parent
PEERS = ("z3", "cvc5", "crosshair")
MIXED = {2: "48/35", 3: "480/347", 4: "7/5", 5: "7/5", 6: "7/5"}
OTHER_BUILT_INS = {"compartments": "3/2", "golden": "phi", "threshold": "1.7136", "toss": "2", "twins": "10/7"}
# Each series gets harder as it goes. A claim is an algorithm, a ratio and a length.
SERIES = [
    ("proved", [("focus", r, n) for r, n in [("3/2", 2), ("71/42", 4), *(("1.69104", n) for n in (10, 40, 64))]]),
    ("proved", [("focus", "1.69104", "all")]),
    ("refuted", [("focus", "1.49", 2), ("focus", "1.69", 4), ("focus", "1.69103", 8)]),
    ("proved", [("simple", "3/2", n) for n in (2, 4, 40, 64, "all")]),
    ("proved", [("randchoice", "4/3", n) for n in (2, 4, 8, 16, 40, 64)]),
    ("proved", [("randchoice", "4/3", "all")]),
    ("refuted", [("randchoice", "1.33", n) for n in (4, 64, "all")]),
    ("proved", [(f"mix{size}", ratio, 16) for size, ratio in MIXED.items()]),
    ("proved", [(f"mix{size}", ratio, "all") for size, ratio in MIXED.items()]),
    ("refuted", [(f"mix{size}", "1.35", 16) for size in (2, 4, 6)]),
    ("proved", [("hedge", "32/25", n) for n in (4, 40, "all")]),
    ("refuted", [("hedge", "1.279", "all")]),
    ("proved", [(name, ratio, "all") for name, ratio in OTHER_BUILT_INS.items()]),
    ("refuted", [("pairs", "1.6", 4), ("stacks", "1.69", 4), ("generous", "1.785", 4), ("two_scores", "1.65", "all")]),
    ("refuted", [("subsets", "1.99", "all"), ("sorted_golden", "1.6", "all"), ("sorted_toss", "1.7", "all")]),
    ("proved", [("pairs", "S_inf", "all"), ("generous", "1.786", "all"), ("two_scores", "11/6", "all")]),
    ("proved", [("heaviest", 2, 4), ("offline", 2, 4), ("subsets", 2, 4), ("sorted_golden", "phi", 4)]),
    ("proved", [("sorted_golden", "phi", 6), ("sorted_toss", 2, 4), ("sorted_toss", 2, 6)]),
    ("proved", [("two_scores", "19/11", "all"), ("three_shelves", "7/4", "all"), ("clears", "71/42", 4)]),
    ("refuted", [("pairs", "1.69", 4), ("three_shelves", "1.7", "all")]),
]
STORED = {"spread": "spread", "duet": "duet", "parlay": "parlay"}
ENCODED_BY_HAND = ("focus", "simple", "randchoice", "mix")
SINGLE = ["--rules", "removal", "--setting", "proportional"]
DRAFTS = {
    **{name: [] for name in ("pairs", "clears", "stacks", "generous", "two_scores", "three_shelves")},
    **dict.fromkeys(("heaviest", "offline", "subsets", "sorted_golden"), SINGLE),
    "sorted_toss": ["--rules", "removal"],
}


def named(name):
    if name in DRAFTS:
        return [f"{HERE}/drafts.py:{name}", *DRAFTS[name]]
    return [f"{HERE}/bettors.py:{name}", "--setting", "proportional"] if name.startswith("mix") else [name]


def measured(command, limit):
    """The first word printed, the seconds, and the peak memory of the largest process in MB."""
    start = time.monotonic()
    process = subprocess.Popen(
        [sys.executable, *map(str, command)], cwd=HERE.parents[1], stdout=subprocess.PIPE, text=True, process_group=0
    )
    alarm = threading.Timer(limit, os.killpg, (process.pid, signal.SIGKILL))
    alarm.start()
    words = process.stdout.read().replace(":", " ").split()
    megabytes = os.wait4(process.pid, 0)[2].ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    alarm.cancel()
    seconds = time.monotonic() - start
    return words[0] if words else "timeout" if seconds >= limit else "failed", seconds, megabytes


def cell(expected, verdict, seconds, megabytes):
    return (
        "timeout"
        if verdict == "timeout"
        else f"{verdict} " * (verdict != expected) + f"{seconds:.1f} s, {megabytes:.0f} MB"
    )


def time_the_checks():
    """Of stored proofs. Returns how many fail."""
    with tempfile.TemporaryDirectory() as folder:
        files = {name: f"{folder}/{name}.json" for name in ("hedge", "twins")}
        for name, file in files.items():
            measured(["-m", "verify", name, "--length", "all", "--proof", file], 600)
        results = {name: measured(["-m", "verify", "check", file], 600) for name, file in (files | STORED).items()}
    for name, result in results.items():
        print(f"check {name}: {cell('proved', *result)}")
    return sum(verdict != "proved" for verdict, _, _ in results.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each run of a peer (default: 60)")
    parser.add_argument("--alone", action="store_true", help="run no peer")
    parser.add_argument("names", nargs="*", help="only the algorithms whose names start so")
    options, wrong = parser.parse_args(), 0
    print("| algorithm | ratio | length | verdict | hoard-verify | Z3 | cvc5 | CrossHair |\n" + "| --- " * 8 + "|")
    for expected, claims in SERIES:
        beaten = set()
        for name, ratio, length in (each for each in claims if each[0].startswith(tuple(options.names or [""]))):
            result = measured(["-m", "verify", *named(name), "--ratio", ratio, "--length", length], 600)
            cells, wrong = [cell(expected, *result)], wrong + (result[0] != expected)
            for peer in () if options.alone else PEERS:
                if not name.startswith(ENCODED_BY_HAND) or (length == "all" and peer != "z3"):
                    cells.append("n/a")
                elif peer in beaten and length != "all" or (peer, "all") in beaten:
                    cells.append("–")
                else:
                    result = measured([HERE / "peers.py", peer, name, ratio, length], options.limit)
                    beaten |= {(peer, "all") if length == "all" else peer} if result[0] == "timeout" else set()
                    cells.append(cell(expected, *result))
            print("|", " | ".join(map(str, [name, ratio, length, expected, *cells])), "|", flush=True)
    return int(wrong + (0 if options.names else time_the_checks()) > 0)


if __name__ == "__main__":
    sys.exit(main())
