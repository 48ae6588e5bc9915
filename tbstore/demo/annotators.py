"""Simulated annotators. Each settles on a tree, then makes decisions until only that tree is left."""

from datetime import datetime, timedelta
from random import Random
from typing import NamedTuple

from tbstore.demo.choices import Choices, Option, first_tree, forbid, require, simplest
from tbstore.demo.records import CHAIN, NO, YES, Annotation, MadeUpDecision
from tbstore.demo.suite import MadeUpSentence


class Annotator(NamedTuple):
    """`slips` is the chance of taking a rival reading, and `doubts` that of the wrong verdict."""

    name: str
    slips: float
    doubts: float
    began: datetime


ANNOTATORS = (
    Annotator("a", 0, 0, datetime(2024, 3, 4, 9)),
    Annotator("b", 0.15, 0.05, datetime(2024, 3, 5, 10)),
    Annotator("c", 0.3, 0.06, datetime(2024, 3, 6, 14)),
)


def intended(sentence: MadeUpSentence, choices: Choices) -> Choices:
    """The simplest tree that has the sentence's brackets."""
    for start, end in sentence.brackets:
        choices = require(choices, start, end)
    return simplest(choices)


def annotate(annotator: Annotator, sentence: MadeUpSentence, choices: Choices, target: Choices) -> Annotation:
    """Treebank one parsed sentence, whose intended tree is `target`."""
    # A seed for each sentence, so that editing the suite leaves the work on the others alone.
    rng = Random(f"{annotator.name} {sentence.text}")
    began = annotator.began + timedelta(minutes=3 * sentence.key)
    doubts, slips = rng.random() < annotator.doubts, rng.random() < annotator.slips
    if bool(sentence.flaw) != doubts:
        return Annotation(annotator.name, comment=sentence.flaw or "no analysis looks right", began=began)
    if slips:
        target = _rival(choices, target)
    decisions = _decide(choices, target, rng)
    seconds = 4 + sum(3 + int(6 * rng.random()) for _ in decisions)
    return Annotation(annotator.name, decisions, [first_tree(target, sentence.words)], began=began, seconds=seconds)


def _rival(choices: Choices, target: Choices) -> Choices:
    """The simplest tree that lacks one part of the target, or the target if it is the only tree."""
    for part in _parts(target):
        if others := forbid(choices, part.start, part.end, part.key):
            return simplest(others)
    return target


def _decide(choices: Choices, target: Choices, rng: Random) -> list[MadeUpDecision]:
    decisions = []
    for start, end, key, *_ in _parts(target):
        rivals = {o.key for options in choices.values() for o in options if (o.start, o.end) == (start, end)} - {key}
        # People mostly say yes, but now and then strike out the one alternative.
        if len(rivals) == 1 and rng.random() < 0.3:
            rival = rivals.pop()
            decisions.append(MadeUpDecision(NO, CHAIN, rival, start, end))
            choices = forbid(choices, start, end, rival)
        narrowed = require(choices, start, end, key)
        if narrowed != choices:
            decisions.append(MadeUpDecision(YES, CHAIN, key, start, end))
            choices = narrowed
        if choices == target:
            break
    return decisions


def _parts(target: Choices) -> list[Option]:
    """The chains of a tree, widest first: those settle the most."""
    return sorted((option for (option,) in target.values()), key=lambda option: option.start - option.end)
