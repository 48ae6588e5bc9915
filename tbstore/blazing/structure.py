"""What another treebank's brackets and dependencies say about phrases and heads.

Treebanks differ in how finely they divide a phrase, and in which word they call its head. So a phrase is refused only
if it crosses a bracket, or if the dependencies do not hold its words together.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator

from tbstore.blazing.letters import Span, folded
from tbstore.blazing.questions import Blaze, Question, SentenceQuestions
from tbstore.blazing.sources import Markup

KINDS = ("constituent", "head")
SCORE = 0.5  # a confident marker wins a clash


def from_brackets(
    id: int, sentence: SentenceQuestions, markup: Markup, labels: Collection[str], source: str
) -> Iterator[Blaze]:
    phrases = _phrases(sentence)
    brackets = {span: label for span, label in sorted(markup.brackets) if not labels or folded(label) in labels}
    for (lo, hi), label in sorted(brackets.items(), key=lambda item: item[0][1] - item[0][0]):
        crossing = [q for (a, z), own in phrases.items() if a < lo < z < hi or lo < a < hi < z for q in own]
        if crossing:
            noes = tuple(question.answer(False) for question in crossing)
            yield Blaze(id, sentence.text_at((lo, hi)), f"crosses {label} in {source}", -SCORE, noes)


def from_dependencies(
    id: int, sentence: SentenceQuestions, markup: Markup, labels: Collection[str], source: str
) -> Iterator[Blaze]:
    def is_trusted(relation: str) -> bool:
        return not labels or folded(relation) in labels or folded(relation.partition(":")[0]) in labels

    heads = {(dependent, head) for dependent, head, relation in markup.arcs if is_trusted(relation)}
    for question in sentence.questions:
        if question.kind == "head" and question.target is not None:
            head = sentence.place(question.target, question.target + 1)
            if (head or question.target < 0) and (question.place, head) in heads:
                yield Blaze(id, question.words, f"its head in {source}", SCORE, (question.answer(True),))
    for span, questions in sorted(_phrases(sentence).items(), key=lambda item: item[0][1] - item[0][0]):
        leaving = _pieces(span, markup)
        if len(leaving) > 1 and any(is_trusted(relation) for piece in leaving for relation in piece):
            noes = tuple(question.answer(False) for question in questions)
            yield Blaze(id, sentence.text_at(span), f"not connected in {source}", -SCORE, noes)


def _phrases(sentence: SentenceQuestions) -> dict[Span, list[Question]]:
    """The span of a phrase with gaps says too little about it."""
    phrases = defaultdict(list)
    for question in sentence.questions:
        if question.kind == "constituent" and question.place and " … " not in question.pattern:
            phrases[question.place].append(question)
    return phrases


def _pieces(span: Span, markup: Markup) -> list[list[str]]:
    """For each connected group of the words in a span, the relations by which it hangs from words outside."""
    inside = {word for word, _, _ in markup.arcs if span[0] <= word[0] and word[1] <= span[1]}
    if any(lo < edge < hi for (lo, hi), _, _ in markup.arcs for edge in span):
        return []  # it cuts a word of the source in two
    group = {word: word for word in inside}

    def find(word: Span) -> Span:
        while group[word] != word:
            word = group[word]
        return word

    for word, head, _ in markup.arcs:
        if word in inside and head and head in inside:
            group[find(word)] = find(head)
    pieces = defaultdict(list)
    for word, head, relation in markup.arcs:
        if word in inside and head not in inside:
            pieces[find(word)].append(relation)
    return list(pieces.values())
