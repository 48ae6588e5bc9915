"""Find what an exported log names in a stored sentence: tokens by their characters, and analyses by their hashes."""

import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate, groupby
from operator import itemgetter
from typing import Any

import pyarrow as pa

from tbstore.annotation.corrections import keep_correction, original_of
from tbstore.candidates.chains import chain_hash
from tbstore.candidates.unpack import Unpacker
from tbstore.errors import Error
from tbstore.formats.corrections import read_correction
from tbstore.formats.jsonl import Line
from tbstore.records import NOTHING, Analysis, Chain, Edge, Forest
from tbstore.store.analyses import keep_analyses, keep_numbered
from tbstore.store.database import Database

Named = Mapping[str, Any]  # an analysis, as a line gives it


def place(line: Line, text: str, char_starts: Sequence[int | None], char_ends: Sequence[int | None]) -> bool:
    """Set the line's vertices to those at its anchors in this sentence, if there are such."""
    # Texts that match and yet differ in length differ in their punctuation.
    with_marks = _letters(line["text"], True)[-1] == _letters(text, True)[-1]
    theirs, ours = _letters(line["text"], with_marks), _letters(text, with_marks)
    found = {}
    for name, anchor, offsets, is_end in (
        ("token_start", line["anchor"], char_starts, False),
        ("token_end", line["anchor_end"], char_ends, True),
        ("target", line["target_anchor"], char_starts, False),
    ):
        if anchor is None:
            continue
        offset, hint = (anchor, (line[name] or 0) - 1) if is_end else (anchor - 1, line[name] or 0)
        # Tokens can share their characters, and then the vertex tells them apart.
        if not (line["text"] == text and 0 <= hint < len(offsets) and offsets[hint] == offset):
            wanted = _at(theirs, offset)
            fitting = [i for i, each in enumerate(offsets) if each is not None and _at(ours, each) == wanted]
            if not with_marks:  # a mark stands at the same place as the word beside it
                fitting = [i for i in fitting if _at(ours, char_starts[i] or 0) < _at(ours, char_ends[i] or 0)]
            if not fitting:
                return False
            hint = hint if hint in fitting else fitting[-1 if is_end else 0]
        found[name] = hint + is_end
    line.update(found)
    return True


@lru_cache(maxsize=16)
def _letters(text: str, with_marks: bool) -> list[int]:
    """For each offset, the length of the text before it, without what the matching of sentences ignores."""
    ignored = (c.isspace() or (not with_marks and unicodedata.category(c)[0] not in "LNM") for c in text)
    sizes = (len(unicodedata.normalize("NFD", c.casefold())) for c in text)
    return [0, *accumulate(0 if skip else size for skip, size in zip(ignored, sizes, strict=True))]


def _at(letters: Sequence[int], offset: int) -> int:
    return letters[max(0, min(offset, len(letters) - 1))]


class Analyses:
    """The analyses that a log names, each given with the id of its sentence."""

    def __init__(self, database: Database, named: Sequence[tuple[int, Named]]) -> None:
        self._database = database
        rows = database.run("import_log_hashes", ids=sorted({id for id, _ in named})) if named else []
        self._numbers: dict[tuple[int, str], list[int]] = {row[:2]: row[2] for row in rows}
        missing = {(id, each["analysis_hash"]): each.get("chains") for id, each in named}
        self._unpacked = self._unpack({key: c for key, c in missing.items() if c and key not in self._numbers})
        self._edited: dict[tuple[int, str | None], Analysis] = {}  # by their texts
        self._edited_numbers: dict[tuple[int, str | None], int] = {}
        for id, each in named:
            # The hash of a derivation says all about it; those of other analyses leave out tags.
            if each.get("edited") and not (each.get("chains") and self.has(id, each)):
                with suppress(Error):  # it does not fit this sentence
                    self._edited[id, each["edited"]] = read_correction(each["edited"], "", original_of(database, id))

    def has(self, sentence_id: int, named: Named) -> bool:
        key = (sentence_id, named["analysis_hash"])
        return key in self._numbers or key in self._unpacked or (sentence_id, named.get("edited")) in self._edited

    def keep(self, named: Sequence[tuple[int, Named]]) -> None:
        """Store those that the sentences have only in packed form."""
        keys = dict.fromkeys((id, each["analysis_hash"]) for id, each in named)
        numbered = defaultdict(list)
        for id, each in named:
            if (id, each["analysis_hash"]) in self._numbers:
                numbered[id].append(self.number(id, each))
        keep_numbered(self._database, numbered)
        new = [key for key in keys if key in self._unpacked]
        numbers = keep_analyses(self._database, [(key[0], self._unpacked[key]) for key in new])
        self._numbers |= {key: [number] for key, number in zip(new, numbers, strict=True)}
        for key in dict.fromkeys((id, each.get("edited")) for id, each in named):
            if key in self._edited:
                self._edited_numbers[key] = keep_correction(self._database, key[0], self._edited[key])

    def number(self, sentence_id: int, named: Named) -> int:
        """Of analyses with the same hash, the one with the same number too."""
        if number := self._edited_numbers.get((sentence_id, named.get("edited"))):
            return number
        numbers = self._numbers[sentence_id, named["analysis_hash"]]
        return next((number for number in numbers if number == named.get("analysis")), numbers[0])

    def _unpack(self, trees: Mapping[tuple[int, str], Sequence[Named]]) -> dict[tuple[int, str], Analysis]:
        """A tree is in a forest if the edges with its chains make it up."""
        keys = list(trees)
        rows = [
            (tree, key[0], chain_hash(chain["token_start"], chain["token_end"], tuple(chain["labels"])))
            for tree, key in enumerate(keys)
            for chain in trees[key]
        ]
        if not rows:
            return {}
        schema = pa.schema([("tree", pa.int64()), ("sentence_id", pa.int64()), ("hash", pa.uint64())])
        with self._database.registered(logged_chains=pa.table(list(zip(*rows, strict=True)), schema=schema)):
            usable = self._database.run("import_log_edges")
        found = {}
        for tree, group in groupby(usable, itemgetter(0)):
            chains, edges = list[Chain](), []
            for _, head, level, first, second, start, end, splits, labels, word, lexical_type in group:
                edges.append(Edge(head, level, first, second, NOTHING if labels is None else len(chains)))
                if labels is not None:
                    chains.append(Chain(start, end, tuple(splits), tuple(labels), word, lexical_type))
            with suppress(IndexError):  # they make up no tree
                analysis = Unpacker(Forest(chains, edges)).analysis(0)
                if analysis.hash == keys[tree][1]:
                    found[keys[tree]] = analysis
        return found
