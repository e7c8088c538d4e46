"""A student's Sokoban encoder. Usage: sokoban_encoder.py LEVEL FORMULA TABLE"""
import csv
import sys
from itertools import combinations
from pathlib import Path

Square = tuple[int, int]

first_line, *rows = Path(sys.argv[1]).read_text().splitlines()
horizon = int(first_line)
symbols = {(r, c): s for r, row in enumerate(rows, 1) for c, s in enumerate(row.split(), 1)}
floor = [square for square in symbols if symbols[square] != "#"]
numbers: dict[tuple[str, int, int, int], int] = {}
clauses: list[str] = []


def player(square: Square, time: int) -> int:
    return numbers.setdefault(("player", *square, time), len(numbers) + 1)


def box(square: Square, time: int) -> int:
    return numbers.setdefault(("box", *square, time), len(numbers) + 1)


def add(rule: str, literals: list[int]) -> None:
    clauses.append(" ".join(map(str, literals)) + f" 0 c {rule}\n")


for square in floor:
    add("start", [player(square, 0) if symbols[square] == "P" else -player(square, 0)])
    add("start", [box(square, 0) if symbols[square] == "B" else -box(square, 0)])
    if symbols[square] != "G":
        add("end", [-box(square, horizon)])

for now in range(horizon):
    then = now + 1
    for one, other in combinations(floor, 2):
        add("one-player", [-player(one, then), -player(other, then)])
    for square in floor:
        add("no-sharing", [-player(square, then), -box(square, then)])
        add("box-stays", [-box(square, now), player(square, then), box(square, then)])
        goes_on = [-player(square, now), player(square, then)]
        for down, right in [(-1, 0), (1, 0), (0, -1), (0, 1)]:
            ahead = (square[0] + down, square[1] + right)
            beyond = (ahead[0] + down, ahead[1] + right)
            if ahead not in floor:
                continue
            goes_on.append(player(ahead, then))
            no_push = [-player(square, now), -player(ahead, then), -box(ahead, now)]
            if beyond in floor:
                add("push", no_push + [box(beyond, then)])
                add("one-at-a-time", no_push + [-box(beyond, now)])
            else:
                add("wall", no_push)
        add("step-or-wait", goes_on)

Path(sys.argv[2]).write_text(f"p cnf {len(numbers)} {len(clauses)}\n" + "".join(clauses))
with open(sys.argv[3], "w", newline="") as file:
    table = csv.writer(file, lineterminator="\n")
    table.writerow(["variable", "r", "c", "t"])
    for (kind, r, c, t), variable in numbers.items():
        if kind == "player":
            table.writerow([variable, r, c, t])
