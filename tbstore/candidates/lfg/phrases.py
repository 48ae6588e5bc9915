"""Lexical, morphological, constituent and rule candidates, from the packed c-structure."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from tbstore.candidates.lfg.collector import FIRST, NEXT, Collector
from tbstore.candidates.lfg.packed import Contexts, Surface, contexts
from tbstore.candidates.lfg.tree import Tree, is_sublexical
from tbstore.records import Token

# Independent ambiguities multiply along a flat rule, and along the spelling of a long phrase. Past this many variants
# a rule is told in pieces, and a phrase is spelt as in the text.
_MOST_VARIANTS = 512
_MORE = "..."


class _Daughter(NamedTuple):
    """What a mother's candidates need to know of a node. Nodes that agree in this are not told apart."""

    label: str | None  # None for a terminal
    place: Token  # its span and words
    morphemes: tuple[str, ...] = ()  # only of terminals and sublexical nodes


_Row = tuple[str, tuple[_Daughter, ...]]  # a label, and the daughters so far


def join(places: Iterable[Token]) -> Token:
    """The stretch that some stretches make. The morphemes of a word each give the same one."""
    parts = list(dict.fromkeys(places))
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return first
    return Token(first.start, last.end, " ".join(part.form for part in parts), first.char_start, last.char_end)


def spell(morphemes: Sequence[str]) -> str:
    """
    >>> spell(["fisk", "+Noun", "^ADJ", "Pl"])
    'fisk+Noun^ADJ+Pl'
    """
    return "".join("+" + part if i and part[:1].isalnum() else part for i, part in enumerate(morphemes))


def add_phrases(tree: Tree, tokens: Mapping[Surface, Token], text: str, found: Collector) -> None:
    rules = _Rules(found)
    rows: dict[int, Contexts[_Row]] = {}
    shapes: dict[int, Contexts[_Daughter]] = {}
    for node in tree.order:
        rows[node], shapes[node] = contexts(), contexts()
        for stem, surfaces, context in tree.leaves[node]:
            shapes[node][_Daughter(None, join(tokens[surface] for surface in surfaces), (stem,))] |= context
        for label, left, right, context in tree.branches[node]:
            earlier = {(label, ()): context} if left is None else rows[left]
            for daughter, where in shapes[right].items():
                if where := where & context:
                    for (_, daughters), before in earlier.items():
                        if both := where & before:
                            rows[node][label, (*daughters, daughter)] |= both
        whole = tree.whole[node]
        for (label, daughters), context in rows[node].items():
            if context := context & whole:
                shapes[node][rules.add(label, daughters, context)] |= context
        if len(rows[node]) > _MOST_VARIANTS:
            rows[node] = _abbreviate(rows[node], ~whole, text, rules)
        if len(shapes[node]) > _MOST_VARIANTS:
            variants, shapes[node] = shapes[node], contexts()
            for shape, context in variants.items():
                shapes[node][shape._replace(place=_as_written(shape.place, text))] |= context
    rules.finish()


def _as_written(place: Token, text: str) -> Token:
    return place._replace(form=text[place.char_start : place.char_end])


def _abbreviate(rows: Contexts[_Row], partial: int, text: str, rules: "_Rules") -> Contexts[_Row]:
    """Tell the first daughters of a rule now, and go on with one that stands for them all."""
    shorter: Contexts[_Row] = contexts()
    for (label, daughters), context in rows.items():
        if context := context & partial:
            place = rules.add(label, daughters, context, unfinished=True).place
            shorter[label, (_Daughter(_MORE, _as_written(place, text)),)] |= context
    return shorter


class _Rules:
    """Adds the candidates of local trees."""

    def __init__(self, found: Collector) -> None:
        self._found = found
        self._rules: defaultdict[tuple[str, int, int, int | None], Contexts[tuple[Token, ...]]] = defaultdict(contexts)

    def add(self, label: str, daughters: Sequence[_Daughter], context: int, unfinished: bool = False) -> _Daughter:
        place = join(daughter.place for daughter in daughters)
        if all(daughter.morphemes for daughter in daughters):
            if is_sublexical(label) and not unfinished:
                return _Daughter(label, place, tuple(part for d in daughters for part in d.morphemes))
            self._add_word(label, place, daughters, context)
            return _Daughter(label, place)
        daughters = self._add_loose_morphemes(daughters, context)
        places = tuple(daughter.place for daughter in daughters)
        labels = [f"'{d.morphemes[0]}'" if d.label is None else d.label for d in daughters] + [_MORE] * unfinished
        if len(daughters) > 1:
            self._found.add("constituent", _bracket(places).form, _bracket(places), None, NEXT, context)
        second = places[1].start if len(places) > 1 else None
        self._rules[f"{label} -> {' '.join(labels)}", place.start, place.end, second][places] |= context
        return _Daughter(label, place)

    def _add_loose_morphemes(self, daughters: Sequence[_Daughter], context: int) -> list[_Daughter]:
        """A sublexical node among phrases is a word, unless it is a tag on its sister. Returns all but the tags."""
        phrases = {daughter.place for daughter in daughters if not daughter.morphemes}
        kept = []
        for daughter in daughters:
            label, place, morphemes = daughter
            if morphemes and place in phrases:
                self._found.add("morphological", spell([place.form, *morphemes]), place, None, FIRST, context)
                continue
            if morphemes and label is not None:
                self._add_word(label, place, [daughter], context)
            kept.append(daughter)
        return kept

    def _add_word(self, label: str, place: Token, daughters: Sequence[_Daughter], context: int) -> None:
        morphemes = [part for daughter in daughters for part in daughter.morphemes]
        analysed = any(daughter.label is not None for daughter in daughters)
        form = place.form if analysed else " ".join(morphemes)
        self._found.add("lexical", f"'{form}': {label}", place, None, FIRST, context)
        if analysed:
            self._found.add("morphological", spell(morphemes), place, None, FIRST, context)

    def finish(self) -> None:
        for (pattern, *_), bracketings in self._rules.items():
            # A rule is known by its first split. If its later ones vary, it shows only those that are always there.
            shared = set.intersection(*({place.start for place in places} for places in bracketings))
            for places, context in bracketings.items():
                groups: list[list[Token]] = []
                for place in places:
                    if place.start in shared:
                        groups.append([])
                    groups[-1].append(place)
                second = places[1] if len(places) > 1 else None
                self._found.add("rule", pattern, _bracket([join(group) for group in groups]), second, NEXT, context)


def _bracket(places: Sequence[Token]) -> Token:
    first, last = places[0], places[-1]
    return Token(first.start, last.end, " || ".join(place.form for place in places), first.char_start, last.char_end)
