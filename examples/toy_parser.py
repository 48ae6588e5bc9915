"""A toy dependency parser, to show how one plugs into `tbstore ensemble`.

    python toy_parser.py train TRAIN MODEL
    python toy_parser.py parse MODEL < INPUT > OUTPUT

It learns, for each tag, the most frequent relation and distance to the head.
"""

import json
import sys
from collections import Counter, defaultdict
from pathlib import Path


def train(treebank: str, model: str) -> None:
    seen = defaultdict(Counter)
    for line in Path(treebank).read_text("utf-8").split("\n"):
        row = line.split("\t")
        if row[0].isdigit():
            seen[row[3]][row[7], int(row[6]) and int(row[6]) - int(row[0])] += 1
    Path(model).write_text(json.dumps({tag: found.most_common(1)[0][0] for tag, found in seen.items()}))


def parse(model: str) -> None:
    habits = json.loads(Path(model).read_text())
    for sentence in sys.stdin.buffer.read().decode().strip().split("\n\n"):
        rows = [line.split("\t") for line in sentence.split("\n")]
        words = [row for row in rows if row[0].isdigit()]
        for i, row in enumerate(words, 1):
            row[7], distance = habits.get(row[3], ("dep", 0))
            row[6] = str(i + distance if distance and 0 < i + distance <= len(words) else 0)
        sys.stdout.buffer.write(("\n".join(map("\t".join, rows)) + "\n\n").encode())


if __name__ == "__main__":
    {"train": train, "parse": parse}[sys.argv[1]](*sys.argv[2:])
