"""Turns the benchmarks' JSON lines into a Markdown table, a row as each arrives."""

import json
import sys

print("| what | measured | floor | met |\n|---|---|---|---|", flush=True)
for line in sys.stdin:
    row = json.loads(line)
    met = {True: "yes", False: "**no**", None: ""}[row["met"]]
    print(f"| {row['what']} | {row['measured']} | {row['target']} | {met} |", flush=True)
