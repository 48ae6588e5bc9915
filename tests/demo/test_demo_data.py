"""The demo's made-up data, read back with PyDelphin and checked with the brute-force oracle."""

from collections import defaultdict
from functools import cache
from math import prod

import pytest
from delphin import derivation, itsdb, mrs, tdl, tokens
from delphin.codecs import simplemrs
from support.forests import unpack
from support.oracle import remaining

from tbstore.demo.data import write_data
from tbstore.demo.records import ROOT, TOKEN, Edge, Forest

HUGE = 30


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    write_data(folder)
    return folder


def definitions(path):
    found = (item for event, item, _ in tdl.iterparse(path) if event == "TypeDefinition")
    return {item.identifier: str(item.supertypes[0]) for item in found}


class Profile:
    def __init__(self, path, grammar):
        self.tables = tables = itsdb.TestSuite(path)
        self.lexicon = definitions(grammar / "lexicon.tdl")
        self.texts = {row["i-id"]: row["i-input"] for row in tables["item"]}
        self.forests = {key: Forest(tuple(text.split()), {}) for key, text in self.texts.items()}
        for row in tables["edge"]:
            links = [tuple(map(int, (row[c] or "").strip("()").split())) for c in ("e-daughters", "e-alternates")]
            fields = (row[c] for c in ("e-id", "e-label", "e-type", "e-status", "e-start", "e-end"))
            self.forests[row["parse-id"]].edges[row["e-id"]] = Edge(*fields, *links)
        self.active = {row["parse-id"]: row["t-active"] for row in tables["tree"]}
        self.chosen = {row["parse-id"]: as_tree(derivation.from_string(row["derivation"])) for row in tables["result"]}
        self.decisions = defaultdict(list)
        for row in tables["decision"]:
            self.decisions[row["parse-id"]].append([row[f"d-{c}"] for c in ("state", "type", "key", "start", "end")])

    def left(self, key, decisions):
        """Edges that cross a span with a yes are in no remaining tree; without them every forest is small."""
        spans = [(start, end) for state, _, _, start, end in decisions if state == 1]
        words, edges = self.forests[key]
        crossing = {
            i: edge._replace(status=0)
            for i, edge in edges.items()
            if any(edge.start < start < edge.end < end or start < edge.start < end < edge.end for start, end in spans)
        }
        return remaining(unpack(Forest(words, edges | crossing)), decisions, self.lexicon)


def as_tree(node):
    if isinstance(node.daughters[0], derivation.UDFTerminal):
        return (node.entity, node.start, node.end, tuple(node.daughters[0].form.split()))
    return (node.entity, node.start, node.end, tuple(map(as_tree, node.daughters)))


@pytest.fixture(scope="module")
def old(data):
    return {name: Profile(data / "1.0" / name / "stories", data / "grammar-1.0") for name in "abc"}


@pytest.fixture(scope="module")
def new(data):
    return Profile(data / "2.0" / "stories", data / "grammar-2.0")


def test_the_data_is_the_same_every_time(data, tmp_path):
    write_data(tmp_path)
    first, second = ({p.relative_to(f): p.read_bytes() for p in f.rglob("*") if p.is_file()} for f in (data, tmp_path))
    assert first == second


@pytest.mark.parametrize("table", ["item", "parse", "edge"])
def test_the_annotators_share_one_parse(data, table):
    assert len({(data / "1.0" / name / "stories" / table).read_bytes() for name in "abc"}) == 1


@pytest.mark.parametrize("release", ["1.0", "2.0"])
def test_the_grammar_defines_every_name_in_its_forests(data, old, new, release):
    folder = data / f"grammar-{release}"
    included = [item.path for event, item, _ in tdl.iterparse(folder / "english.tdl") if event == "FileInclude"]
    defined = {name: parent for path in included for name, parent in definitions(path).items()}
    assert set(defined.values()) - set(defined) == {"*top*"}
    forests = (old["a"] if release == "1.0" else new).forests.values()
    assert {edge.label for forest in forests for edge in forest.edges.values() if edge.type != TOKEN} <= set(defined)


def test_tokens_point_into_the_text(new):
    for row in new.tables["parse"]:
        text = new.texts[row["i-id"]]
        lattice = tokens.YYTokenLattice.from_string(row["p-tokens"]).tokens
        assert [text[slice(*token.lnk.data)] for token in lattice] == [token.form for token in lattice] == text.split()


@pytest.mark.parametrize("name", "abc")
def test_each_result_has_a_well_formed_mrs(old, name):
    for row in old[name].tables["result"]:
        meaning = simplemrs.decode(row["mrs"])
        assert mrs.is_well_formed(meaning), row["mrs"]
        assert max(ep.cto for ep in meaning.rels) == len(old[name].texts[row["parse-id"]])


@pytest.mark.parametrize("name", "abc")
def test_decisions_leave_exactly_the_chosen_tree(old, name):
    profile = old[name]
    assert set(profile.chosen) == {key for key, active in profile.active.items() if active}
    assert HUGE in profile.chosen
    for key, tree in profile.chosen.items():
        assert profile.left(key, profile.decisions[key]) == [tree], key


@pytest.mark.parametrize("name", "bc")
def test_the_less_careful_annotators_mostly_agree(old, name):
    careful, other = old["a"].chosen, old[name].chosen
    assert 15 <= sum(tree == careful.get(key) for key, tree in other.items()) < len(other)
    assert set(other) != set(careful)


def test_one_sentence_has_over_a_billion_analyses(old):
    edges = old["a"].forests[HUGE].edges

    @cache
    def count(i):
        return prod(map(count, edges[i].daughters)) + sum(map(count, edges[i].alternates))

    assert sum(count(edge.id) for edge in edges.values() if edge.type == ROOT) > 10**9


def test_no_forest_holds_a_tree_twice(old, new):
    for profile in (old["a"], new):
        for trees in (unpack(forest) for key, forest in profile.forests.items() if key != HUGE):
            assert len(trees) == len(set(trees))


def outcome(key, before, after):
    if not before.active[key]:
        return "rejected" if set(after.left(key, [])) <= set(before.left(key, [])) else "reopened"
    if not after.forests[key].edges:
        return "unparsed"
    left = after.left(key, before.decisions[key])
    if len(left) != 1:
        return "ambiguous" if left else "conflict"
    return "same" if left == [before.chosen[key]] else "changed"


def test_replay_shows_every_outcome(old, new):
    outcomes = {key: outcome(key, old["a"], new) for key in old["a"].active}
    assert {key: result for key, result in outcomes.items() if result != "same"} == {
        6: "conflict",
        8: "ambiguous",
        9: "changed",
        10: "conflict",
        11: "unparsed",
        12: "reopened",
        13: "rejected",
        17: "changed",
    }
    assert len(outcomes) == 28
    assert not new.active
