"""The library checks each argument before it opens the store, and the command refuses the same in the same words."""

import pytest

import tbstore
from tbstore.errors import UsageError
from tbstore.evaluation.changes import MEANINGS

# A call, the command that means the same (if one can), and part of the message.
REFUSED = [
    (lambda s: s.import_files("x.mrg"), "import x.mrg", "name the version"),
    (lambda s: s.import_files("x.mrg", "a:b"), "import x.mrg --as a:b", "cannot name a version"),
    (lambda s: s.import_files("x", format="parquet", nbest=True), "import x --from parquet --nbest", "no option but"),
    (lambda s: s.import_files([], "v"), None, "at least one file"),
    (lambda s: s.export("v", "x", "conllu", thin=True), "export v x --to conllu --thin", "--thin goes with"),
    (lambda s: s.export("v", "-", "tsdb"), "export v - --to tsdb", "cannot go to standard output"),
    (lambda s: s.blaze("v"), "blaze v", "needs a marker file"),
    (lambda s: s.blaze("v", "m", threshold=-1), "blaze v --markers m --threshold -1", "cannot be -1"),
    (lambda s: s.blaze("v", "m", tags="t", tags_from="w"), "blaze v --markers m --tags t --tags-from w", "either"),
    (lambda s: s.learn_markers("v", min_count=0), "blaze v --learn x --min-count 0", "1 or more"),
    (lambda s: s.rank("v", variance=0.0), "rank v --variance 0", "the variance is"),
    (lambda s: s.evaluate_rank("v", folds=0), "rank v --evaluate --folds 0", "at least 2 folds"),
    (lambda s: s.evaluate("v", "w", max_length=0), "evaluate v w --max-length 0", "1 or more"),
    (lambda s: s.evaluate_sentences("v", []), None, "at least one version"),
    (lambda s: s.grade(["v", "v"]), "grade v v", "at least two"),
    (lambda s: s.grade(["v", "w"], below=101.0), "grade v w --below 101", "from 0 to 100"),
    (lambda s: s.evaluate_grades(["v", "w"], "g", k=-1.0), "grade v w --gold g --k -1", "from 0 to 100"),
    (lambda s: s.evaluate_grades(["v", "w"], "g", thresholds="90"), None, "from 0 to 100"),
    (lambda s: s.ensemble("v", "w", "e", samples=0), "ensemble v w --as e -n 0", "at least 1"),
    (lambda s: s.mine("v", limit=-1), "mine v --limit -1", "cannot be negative"),
    (lambda s: s.mine("v", min_failures=0), "mine v --min-failures 0", "1 or more"),
    (lambda s: s.mine("v", since="u", sort="bound"), "mine v --since u --sort bound", "--since goes with no"),
    (lambda s: s.mine("v", plot="x.gif"), "mine v --plot x.gif", "should end in"),
    (lambda s: s.mine("v", force=True), "mine v --force", "--force goes with"),
    (lambda s: s.replay("v", "w", force=True), "replay v w --force", "--force goes with"),
    (lambda s: s.diff_sentences("v", "w", "lots"), "diff v w --list lots", "no change 'lots'"),
    (lambda s: s.agreement("v", bootstrap=-1), "agreement v --bootstrap -1", "the bootstrap takes"),
    (lambda s: s.agreement_alpha("v", seed=-1), "agreement v --alpha --seed -1", "cannot be negative"),
    (lambda s: s.agreement("v", by="mood"), None, "not by 'mood'"),
    (lambda s: s.agreement_details("v", "trees"), None, "not of 'trees'"),
    (lambda s: s.rule("v:1", yes="12"), None, "a list of whole numbers"),
    (lambda s: s.rule("v:1", analyses=1), None, "a list of whole numbers"),
    (lambda s: s.confirm("v:1", annotator=" "), None, "needs a name"),
]


@pytest.mark.parametrize(("call", "command", "message"), REFUSED, ids=[each[1] or each[2] for each in REFUSED])
def test_wrong_arguments_are_refused_before_the_store_is_opened(store, cli, monkeypatch, call, command, message):
    monkeypatch.chdir(store.path.parent)
    monkeypatch.setattr(tbstore.Store, "_connect", lambda *_, **__: pytest.fail("the store was opened"))
    with pytest.raises(UsageError, match=message) as refusal:
        call(store)
    if command:
        assert cli(*command.split()) == (2, "", f"error: {refusal.value}\n")


def test_a_strict_replay_takes_every_decision(store, cli):
    with pytest.raises(UsageError, match="as it stands") as refusal:
        store.replay("v", "w", strict=True, manual_only=True)
    assert cli("replay", "v", "w", "--strict", "--manual-only") == (2, "", f"error: {refusal.value}\n")


def test_a_refused_import_makes_no_store(cli, tmp_path):
    assert cli("import", "x.mrg", "--as", "a:b", "--db", tmp_path / "new" / "store.duckdb").status == 2
    assert not (tmp_path / "new").exists()


def test_the_changes_that_can_be_asked_for_are_those_that_diff_finds(store):
    assert store.sql("SELECT _change_names() AS names")["names"].to_pylist() == [list(MEANINGS)]
