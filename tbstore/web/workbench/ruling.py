"""A dispute as an adjudicator sees it, and rulings that are refused if it has changed since."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from tbstore.annotation.adjudicating import Adjudication
from tbstore.formats.corrections import SUFFIXES
from tbstore.store.database import Database
from tbstore.store.sentences import StoredSentence, find_sentence
from tbstore.web.workbench.annotating import StaleError
from tbstore.web.workbench.pictures import Picture, contrasted, stored_picture

Row = dict[str, Any]


@dataclass(frozen=True)
class Ruling:
    action: Literal["rule", "confirm", "return", "reject", "edit", "withdraw"]
    stamp: str
    party: str = ""
    text: str = ""
    comment: str = ""


class Camp(NamedTuple):
    parties: list[Row]  # those with the same verdict and trees
    picture: Picture | None


class Case(NamedTuple):
    sentence: StoredSentence
    stamp: str
    camps: list[Camp]
    rulings: list[Row]  # each with the parties that it `upholds`
    discriminants: list[Row]
    can_edit: bool
    notes: list[str]


def load_dispute(
    database: Database, name: str, versions: Sequence[str], judge: str, ruling: Ruling | None = None
) -> Case:
    """The case after `ruling`, if one is given."""
    sentence = find_sentence(database, name)
    notes: list[str] = []
    bench = Adjudication(database, sentence, versions, notes.append)
    if ruling:
        if ruling.stamp != _stamp(bench.dispute().parties.to_pylist()):
            raise StaleError("a verdict or ruling on this sentence was changed elsewhere. Nothing was recorded")
        _record(bench, ruling, judge)
        bench = Adjudication(database, sentence, versions, notes.append)
    dispute = bench.dispute()
    rows = dispute.parties.to_pylist()
    sides: dict[object, list[Row]] = {}
    for row in rows:
        if not row["is_ruling"]:
            sides.setdefault(_stand(row), []).append(row)
    rulings = [
        row | {"upholds": [party["annotator"] for party in sides.get(_stand(row), ())]}
        for row in rows
        if row["is_ruling"]
    ]
    groups = [*sides.values(), *([row] for row in rulings if row["analyses"] and not row["upholds"])]
    pictures = {
        i: stored_picture(database, "", find_sentence(database, first["sentence"]), first["analyses"][0])
        for i, (first, *_) in enumerate(groups)
        if first["verdict"] == "accepted" and first["analyses"]
    }
    pictures = dict(zip(pictures, contrasted(list(pictures.values())), strict=True))
    camps = [Camp(parties, pictures.get(i)) for i, parties in enumerate(groups)]
    separating, can_edit = dispute.discriminants.to_pylist(), sentence.formalism in SUFFIXES
    return Case(sentence, _stamp(rows), camps, rulings, separating, can_edit, list(dict.fromkeys(notes)))


def _record(bench: Adjudication, ruling: Ruling, judge: str) -> None:
    comment = ruling.comment.strip() or None
    match ruling.action:
        case "rule":
            bench.rule_for(ruling.party, judge, comment)
        case "confirm":
            bench.confirm(None, judge, comment)
        case "return":
            bench.give_back(ruling.party, judge, comment)
        case "reject":
            bench.rule([], judge, comment)
        case "edit":
            bench.rule_by_text(ruling.text, "the correction", judge, comment)
        case "withdraw":
            bench.withdraw(judge)


def _stand(party: Row) -> object:
    return party["verdict"], frozenset(party["analysis_hashes"] or ())


def _stamp(parties: Sequence[Row]) -> str:
    return hashlib.sha256(repr(parties).encode()).hexdigest()[:16]
