"""The one way to write a user's file, and every command that uses it."""

import io
import os
from pathlib import Path

import pytest

import tbstore
from tbstore import files
from tbstore.drawing import plots
from tbstore.files import Target

DATA = Path(__file__).parents[1] / "examples" / "data"
# A command that writes the file named after it, and that file's ending.
WRITERS = {
    "export 1.0 --to brackets": ".mrg",
    "mine 1.0 --plot": ".svg",
    "grade 1.0-b 1.0-c --gold 1.0 --plot": ".png",
    "agreement 1.0 1.0-b --bootstrap 0 --report": ".html",
    "blaze 1.0 --learn": ".tsv",
    "replay 1.0 2.0 --propose-renames": ".txt",
}


def names(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*"))


@pytest.mark.parametrize(("command", "ending"), WRITERS.items())
def test_a_bad_path_is_refused_before_the_store_is_opened(demo_store, cli, tmp_path, monkeypatch, command, ending):
    monkeypatch.setattr(tbstore.Store, "_connect", lambda *_, **__: pytest.fail("work has begun"))
    (tmp_path / f"mine{ending}").write_text("mine")
    (tmp_path / f"store{ending}").symlink_to(demo_store.path)
    (tmp_path / f"log{ending}").symlink_to(f"{demo_store.path}.wal")
    before = names(tmp_path)
    for name, flags, message in (
        ("mine", (), "already exists; --force replaces it"),
        ("store", ("--force",), "is the store itself"),
        ("log", ("--force",), "belongs to the store"),
        (f"mine{ending}/below", ("--force",), "cannot write"),
    ):
        result = cli(*command.split(), tmp_path / f"{name}{ending}", *flags)
        assert (result.status, message in result.err) == (1, True), result.err
    assert names(tmp_path) == before
    assert (tmp_path / f"mine{ending}").read_text() == "mine"


@pytest.mark.slow
@pytest.mark.parametrize("command", [command for command in WRITERS if command.startswith(("mine", "blaze", "agree"))])
def test_force_replaces_a_file_and_only_a_drawing_is_redone_without_it(demo_store, cli, tmp_path, command):
    (file := tmp_path / f"out{WRITERS[command]}").write_text("mine")
    assert cli(*command.split(), file, "--force").status == 0
    assert file.read_text() != "mine"
    assert cli(*command.split(), file).status == (1 if "--learn" in command else 0)


@pytest.mark.slow
@pytest.mark.parametrize("ending", plots.SUFFIXES)
def test_our_plots_are_told_from_the_users(tmp_path, ending):
    def unsigned(width, height):
        plots.new_figure(width, height).subplots().figure.savefig(out := io.BytesIO(), format=ending[1:], dpi=130)
        return out.getvalue()

    path, store = tmp_path / f"plot{ending}", tmp_path / "store.duckdb"
    path.touch()  # as mktemp leaves it
    for _ in range(2):
        plots.save(plots.new_figure(2, 2), plots.plot_file(path, store, force=False))
    for size_in_release_1 in ((6.4, 3.8), (9, 6.5)):
        path.write_bytes(unsigned(*size_in_release_1))
        plots.plot_file(path, store, force=False)
    path.write_bytes(unsigned(6.4, 4.8))
    with pytest.raises(tbstore.Error, match="already exists"):
        plots.plot_file(path, store, force=False)


@pytest.mark.slow
def test_a_replay_that_cannot_write_its_renames_changes_nothing(demo_store, cli, tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    demo_store.reject("1.0:5", annotator="d")
    replay = ("replay", "1.0", "2.0", "--propose-renames")
    assert "there is no folder" in cli(*replay, tmp_path / "absent" / "renames.txt").err
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", full)
        assert "No space left" in cli(*replay, tmp_path / "renames.txt").err
    assert demo_store.history("2.0:5", annotator="d").num_rows == 0
    assert not (tmp_path / "renames.txt").exists()
    assert "Wrote 1 likely rename " in cli(*replay, tmp_path / "renames.txt").err
    assert (tmp_path / "renames.txt").read_text().startswith("noun-noun\tn-hdn_cpd\t")
    assert demo_store.history("2.0:5", annotator="d").num_rows == 1


def test_an_ensemble_spares_the_users_folders_and_imports_all_or_nothing(store, tmp_path):
    store.import_files(DATA / "trees.conllu", "owls")
    parse = ["sh", "-c", 'case "$0" in *toy-1*) exit 1;; esac; cat "$1"', "{model}", str(DATA / "trees.conllu")]
    options = {"samples": 1, "jobs": 1, "train_command": "touch {model}", "parse_command": parse}
    (tmp_path / "mine" / "toy-1" / "model").mkdir(parents=True)
    for work, message in (
        (tmp_path / "mine", "holds files that no ensemble made"),
        (store.path, "is the store itself"),
        (f"{store.path}.tmp", "belongs to the store"),
        (tmp_path / "work", "parsing with toy-1 ended with status 1"),
    ):
        with pytest.raises(tbstore.Error, match=message):
            store.ensemble("owls", "owls", "toy", work=work, **options)
    assert names(tmp_path / "mine") == ["toy-1", "toy-1/model"]
    assert (tmp_path / "work" / "toy-full" / "parse.done").exists()
    assert store.status()["version"].to_pylist() == ["owls"]


def test_a_failed_draft_leaves_the_old_file(tmp_path):
    (path := tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), Target(path, None, force=True).draft() as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert (names(tmp_path), path.read_text()) == (["out"], "old")


def test_a_file_that_comes_during_the_work_is_kept(tmp_path):
    target = Target(tmp_path / "out", None)
    target.path.write_text("theirs")
    with pytest.raises(tbstore.Error, match="already exists"):
        target.write_text("ours")
    assert target.path.read_text() == "theirs"


def test_a_link_is_followed_and_permissions_are_kept(tmp_path):
    (real := tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to(real)
    Target(tmp_path / "link", None, force=True).write_text("new")
    assert (real.read_text(), real.stat().st_mode & 0o777, (tmp_path / "link").is_symlink()) == ("new", 0o600, True)


@pytest.mark.parametrize("name", ["real.wal", "real.tmp/spilled", ".real.wanted", "real.tokens", "link.tokens"])
def test_the_side_files_of_a_linked_store_are_spared(tmp_path, name):
    (tmp_path / "link").symlink_to(tmp_path / "real")
    with pytest.raises(tbstore.Error, match="belongs to the store"):
        Target(tmp_path / name, store=tmp_path / "link", force=True)


def test_nothing_is_written_inside_a_bank(tmp_path):
    with pytest.raises(tbstore.Error, match="is inside the bank"):
        Target(tmp_path / "rows.parquet", store=tmp_path, force=True)


@pytest.mark.parametrize("has_links", [True, False])
def test_several_files_come_all_or_not_at_all(tmp_path, monkeypatch, has_links):
    def no_link(*_, **__):
        raise PermissionError

    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    (out := tmp_path / "out").mkdir()
    for name in ("replaced", "removed"):
        (out / name).write_text("old")

    def put(last):
        with files.drafts_near(tmp_path) as folder:
            for name in "abc":
                (folder / name).write_text(name)
            drafts = {"replaced": folder / "a", "removed": None, "new/one": folder / "b", "last": folder / last}
            files.put_all_in_place({out / name: draft for name, draft in drafts.items()}, folder)

    with pytest.raises(FileNotFoundError):
        put("absent")
    assert {name: (out / name).read_text() for name in names(out)} == {"removed": "old", "replaced": "old"}
    put("c")
    assert (names(out), (out / "replaced").read_text()) == (["last", "new", "new/one", "replaced"], "a")
