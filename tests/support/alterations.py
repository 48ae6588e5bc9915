"""Alter real treebanked forests as a grammar release would, and see how much of the work replay carries over.

Each alteration rewrites an item's forest and its accepted tree alike, which gives the right answer.
"""

import random
import unicodedata
from collections import Counter
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from delphin import tsdb

from support.charts import ENTRY, LEXICAL_RULE, RULE, Way, Word, hash_of, holds, nodes, read_items, write_items
from support.profiles import write_grammar
from support.stores import rows
from tbstore.formats.tdl import read_grammar

PROFILES = {
    "zhong/forest/mrs": "zhong/grammar/cmn/zhs",
    "zhong/forest/spec01": "zhong/grammar/cmn/zhs",
    "indra/new/mrs": "indra/grammar-2014",
    "erg/singlish/noUWH_lex_en": None,
    "erg/singlish/noUWH_lex_sg": None,
}
NEW_TYPES = {"comma_mark": "pt_comma_le", "period_mark": "pt_period_le", "two_words": "mwe_le"}
# name: (the steps that give the old copy, the steps that give the new one, whether replay is told the renames)
ALTERATIONS = {
    "a rule renamed": ("", "rename", False),
    "a rule renamed, with --rename": ("", "rename", True),
    "punctuation split off": ("glue", "detach", False),
    "punctuation joined to its word": ("detach", "glue", False),
    "punctuation added to the text": ("", "detach", False),
    "two words merged": ("", "merge", False),
    "a unary rule inserted": ("", "insert", False),
    "a rule inserted in most trees": ("", "top", False),
    "an optional unary rule inserted": ("", "offer", False),
    "stems at the old leaves": ("stem", "", False),
    "items renumbered and shuffled": ("", "shuffle", False),
    "all at once": ("glue", "detach merge insert rename shuffle", False),
}


def _rewrite(item, special, move=lambda vertex: vertex):
    """`special(way, usual)` gives the ways that take a way's place. `usual` moves its span and goes on below it."""

    def usual(way):
        daughters = tuple(map(pack, way.daughters))
        return [replace(way, start=move(way.start), end=move(way.end), daughters=daughters)] if all(daughters) else []

    @cache
    def pack(ways):
        return tuple(new for way in ways for new in special(way, usual))

    decisions = {(move(start), move(end)): chain for (start, end), chain in item.decisions.items()}
    return item._replace(forest=pack(item.forest), tree=pack((item.tree,))[0], decisions=decisions)


def rename(item, names):
    return _rewrite(item, lambda way, usual: usual(replace(way, label=names.get(way.label.lower(), way.label))))


def insert_unary(item, above, optional=False):
    def special(way, usual):
        plain = usual(way)
        if way.label.lower() not in above:
            return plain
        return plain * optional + [Way("inserted_c", RULE, way.start, way.end, (tuple(plain),))]

    new = _rewrite(item, special)
    return new._replace(tree=item.tree) if optional else new


def made_up_stem(form):
    """In upper case. By its length, a word loses a suffix or a prefix, or has a stem that is not in it."""
    if len(form) < 2 or not form.isalpha():
        return form.upper()
    return (form[1:], form[::-1] + "q", form[:-1])[len(form) % 3].upper()


def _is_punctuation(word):
    return all(unicodedata.category(character).startswith("P") for character in word.form)


def _pairs(item):
    """The accepted tree's nodes that join just two tokens, from right to left."""
    return [node for node in nodes(item.tree) if len(node.daughters) == node.end - node.start == 2][::-1]


def _fuse(item, pair, ways_for):
    """Make one token of a pair's two. Analyses that need the boundary between them are lost."""
    gone = pair.start + 1

    def special(way, usual):
        if (way.start, way.end, len(way.daughters)) == (pair.start, pair.end, 2):
            return ways_for(way)
        return [] if gone in (way.start, way.end) else usual(way)

    left, right = item.words[pair.start : pair.end]
    fused = Word(item.text[left.first : right.last], left.first, right.last)
    inner = {(pair.start, gone), (gone, pair.end)}
    item = item._replace(
        words=(*item.words[: pair.start], fused, *item.words[pair.end :]),
        decisions={(pair.start, pair.end) if span in inner else span: chain for span, chain in item.decisions.items()},
    )
    return _rewrite(item, special, lambda vertex: vertex - (vertex > gone))


def merge_words(item):
    """The first two words that the accepted tree joins become one token, with one entry."""
    pairs = [pair for pair in _pairs(item) if not any(map(_is_punctuation, item.words[pair.start : pair.end]))]
    if not pairs:
        return item
    pair = pairs[-1]
    return _fuse(item, pair, lambda way: [Way("two_words", ENTRY, pair.start, pair.start + 1)] * holds((way,), pair))


def _punctuated_pairs(item):
    return [pair for pair in _pairs(item) if _is_punctuation(item.words[pair.end - 1])]


def _places_for_marks(item):
    """A full stop at the end, and a comma after the first word, so that later vertices move."""
    return [(len(item.words) - 1, ".", "period_mark")] + [(0, ",", "comma_mark")] * (len(item.words) > 2)


def _add_mark(item, i, mark):
    word = item.words[i]
    added = "" if item.text[word.last :].startswith(mark) else mark
    later = [Word(form, first + len(added), last + len(added)) for form, first, last in item.words[i + 1 :]]
    words = (*item.words[:i], Word(word.form + mark, word.first, word.last + 1), *later)
    return item._replace(text=item.text[: word.last] + added + item.text[word.last :], words=words)


def glue_punctuation(item):
    """The item with punctuation inside its words' tokens. A real mark's entry becomes a lexical rule."""

    def ways_for(way):
        host, marks = way.daughters
        return [Way(f"w_{mark.label}_plr", LEXICAL_RULE, way.start, way.start + 1, (host,)) for mark in marks]

    if pairs := _punctuated_pairs(item):
        for start in [pair.start for pair in pairs]:
            item = _fuse(item, next(pair for pair in _pairs(item) if pair.start == start), ways_for)
        return item
    for i, mark, _ in _places_for_marks(item):
        item = _add_mark(item, i, mark)
    return item


def detach_punctuation(item):
    """The same text as `glue_punctuation` gives, with each mark a token that a rule attaches to its word."""
    if _punctuated_pairs(item):
        return item
    for i, mark, entry in _places_for_marks(item):
        item = _split(_add_mark(item, i, mark), i, entry)
    return item


def _split(item, i, entry):
    mark = (Way(entry, ENTRY, i + 1, i + 2),)

    def special(way, usual):
        if way.kind != RULE and way.end == i + 1:
            return [Way("hd-pct_c", RULE, way.start, i + 2, ((way,), mark))]
        return usual(way)

    form, first, last = item.words[i]
    words = (*item.words[:i], Word(form[:-1], first, last - 1), Word(form[-1], last - 1, last), *item.words[i + 1 :])
    new = _rewrite(item._replace(words=words), special, lambda vertex: vertex + (vertex > i))
    # What was one chain over the word is now two.
    hosts = {(node.start, node.end) for node in nodes(item.tree) if node.kind == ENTRY and node.end == i + 1}
    return new._replace(
        decisions=new.decisions | {span: item.decisions[span] for span in hosts & item.decisions.keys()}
    )


class Result(NamedTuple):
    """Numbers of accepted sentences, and the names of those that went wrong."""

    n_sentences: int
    n_altered: int  # whose right tree is not the old one
    n_strict: int  # where strict replay leaves the right tree and no other
    n_accepted: int
    n_suggested: int
    missed: list
    wrongly_accepted: list
    n_actions: int  # one for each group of suggestions that has a right one, and one for each sentence that is missed


class Trial:
    """The accepted items of all PROFILES, as the corpora of one version, under a grammar with all their entries."""

    def __init__(self, corpora, store, folder):
        self.store, self._folder, self._versions = store, folder, {}
        tsdbs = corpora / "tsdb"
        self.items = {name.replace("/", "-"): read_items(tsdbs / name) for name in PROFILES}
        self._schema = tsdb.read_schema(tsdbs / "indra/new/mrs")
        lexicon = dict(NEW_TYPES)
        for grammar in sorted(set(filter(None, PROFILES.values()))):
            lexicon |= read_grammar(tsdbs / grammar).entries
        used = {
            label.lower()
            for name in PROFILES
            for (label,) in tsdb.Database(tsdbs / name).select_from("edge", ["e-label"])
        }
        lexicon = {entry: lexicon[entry] for entry in sorted(lexicon.keys() & (used | NEW_TYPES.keys()))}
        self._grammar = write_grammar(folder / "grammar", lexicon)
        self.types = self._decided_types() | lexicon
        ranked = [self._frequent_rules(items) for items in self.items.values()]
        self.renames = {rules[0]: f"renamed-{rules[0][::-1]}" for rules in ranked}
        self._categories = {rules[1] for rules in ranked}
        self._common = {rule for rules in ranked for rule in rules[:4]}

    def _decided_types(self):
        """The English profiles come with no lexicon, but their decisions name some entries' types."""
        return {
            node.label.lower(): item.decisions[node.start, node.end].rpartition("@")[2]
            for items in self.items.values()
            for item in items
            for node in nodes(item.tree)
            if node.kind == ENTRY and (node.start, node.end) in item.decisions
        }

    @staticmethod
    def _frequent_rules(items):
        uses = Counter(node.label.lower() for item in items for node in nodes(item.tree) if node.kind == RULE)
        return [rule for rule, _ in uses.most_common()]

    def _altered(self, item, steps):
        actions = {
            "glue": glue_punctuation,
            "detach": detach_punctuation,
            "merge": merge_words,
            "rename": lambda item: rename(item, self.renames),
            "insert": lambda item: insert_unary(item, self._categories),
            "top": lambda item: insert_unary(item, self._common),
            "offer": lambda item: insert_unary(item, self._categories, optional=True),
            "shuffle": lambda item: item,
            "stem": lambda item: item,
        }
        for step in steps.split():
            item = actions[step](item)
        assert holds(item.forest, item.tree)
        return item

    def _import(self, version, steps, treebanked):
        """Write and import a version, once. Gives the hash of each right tree, by its corpus and its first key."""
        if version not in self._versions:
            right = self._versions[version] = {}
            for corpus, originals in self.items.items():
                items = [self._altered(item, steps) for item in originals]
                right |= {(corpus, str(item.key)): hash_of(item.tree) for item in items}
                if "shuffle" in steps:
                    shuffled = random.Random(corpus).sample(items, len(items))
                    items = [new._replace(key=old.key) for new, old in zip(shuffled, items, strict=True)]
                types, stem = self.types if treebanked else None, made_up_stem if "stem" in steps else None
                write_items(self._folder / version / corpus, self._schema, items, types, stem)
            self.store.import_files(self._folder / version, version, grammar=self._grammar)
        return self._versions[version]

    def release(self, alteration):
        """The names of the old and the new version, and the hashes of the right trees in each."""
        old_steps, new_steps, _ = ALTERATIONS[alteration]
        old, new = f"old-{old_steps or 'plain'}", f"new-{list(ALTERATIONS).index(alteration)}"
        return old, new, self._import(old, old_steps, True), self._import(new, new_steps, False)

    def run(self, alteration):
        old, new, before, right = self.release(alteration)
        strict = self.store.replay(old, new, strict=True, dry_run=True).to_pylist()
        plain = self.store.replay(old, new, renames=self.renames if ALTERATIONS[alteration][2] else None).to_pylist()
        accepted = dict(rows(self.store, "SELECT sentence_id, list(analysis_hash) FROM accepted GROUP BY ALL"))
        assert len(plain) == len(right)
        n_accepted, n_suggested, missed, wrong, groups = 0, 0, [], [], set()
        for row in plain:
            name = row["corpus"], row["key"]
            if (trees := accepted.get(row["new_sentence_id"])) == [right[name]]:
                n_accepted += 1
            elif not trees and row["suggestion"] == right[name]:
                n_suggested += 1
                groups.add(row["group_id"])
            else:
                (wrong if trees else missed).append(f"{'/'.join(name)} ({row['outcome']})")
        n_strict = sum(r["n_remaining"] == 1 and r["suggestion"] == right[r["corpus"], r["key"]] for r in strict)
        n_altered = sum(before[name] != right[name] for name in right)
        return Result(
            len(right), n_altered, n_strict, n_accepted, n_suggested, missed, wrong, len(groups) + len(missed)
        )
