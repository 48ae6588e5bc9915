"""Input past each limit. Run as a program, it caps its own memory and time, and prints what became of each."""

import bz2
import gzip
import json
import resource
import sys
from pathlib import Path

from support.decoding import decoded
from support.profiles import write_forest_profile
from support.samples import forest_of, tree
from tbstore.errors import Error
from tbstore.search.patterns.parsing import parse as parse_pattern
from tbstore.search.tsql.syntax import parse as parse_tsql

MEMORY, SECONDS = 2 << 30, 60


def files():
    yield "record", "(S (N " + "a" * 64_000_000 + "))"
    yield "cell", "text,outcome\n" + "a" * 200_000 + ",ok\n"
    yield "brackets", "(S " * 100_000 + "a" + ")" * 100_000
    yield "deepest brackets", "(S " * 10_000 + "a" + ")" * 10_000
    yield "xml", "<alpino_ds>" + "<node>" * 100_000 + "</node>" * 100_000 + "</alpino_ds>"
    yield "words", '<alpino_ds><node cat="top"><node begin="0" end="2000000000" word="a"/></node></alpino_ds>'
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    yield "entities", f'<!DOCTYPE a [<!ENTITY e0 "a">{entities}]><alpino_ds><sentence>&e12;</sentence></alpino_ds>'
    yield "term", "fstructure('a', " + "[" * 100_000
    choices = ",".join(f"choice([A{i},B{i}], 1)" for i in range(200))
    yield "choices", f"fstructure('a', [], [{choices}], [], [], [])."


def outcome(work, *arguments):
    try:
        result = work(*arguments)
    except Error as error:
        return str(error)[:400]
    return " ".join(f"{sentence.status}: {sentence.error}" for sentence in result[0])


def main(folder):
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    file, found = folder / "file", {}
    for name, text in files():
        file.write_text(text)
        found[name] = outcome(decoded, file, {"cell": "text"}.get(name))
    file.write_bytes(gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"(S (N a))")))))
    found["archives"] = outcome(decoded, file)
    file.write_bytes(bz2.compress(bytes(1 << 22)) * 5000)
    found["growth"] = outcome(decoded, file)
    chain = tree("".join(f"(r{i} " for i in range(150)) + "(a_n1 a)" + ")" * 150)
    found["chain"] = outcome(decoded, write_forest_profile(folder / "profile", [forest_of([chain])]))
    macros = "@ M0 a|b ; " + "".join(f"@ M{i + 1} (@M{i} < @M{i} < @M{i}) ; " for i in range(50))
    patterns = {"depth": "(" * 50_000, "nodes": "a" + " < a" * 5000, "length": "a|" * 10**6, "macros": macros + "@M50"}
    found |= {f"pattern {name}": outcome(parse_pattern, pattern) for name, pattern in patterns.items()}
    found["tsql"] = outcome(parse_tsql, "i-id where " + "(" * 50_000)
    print(json.dumps(found))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
