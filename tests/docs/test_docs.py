"""The manual says what the product does: its examples run, and its reference pages are current."""

import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
GENERATED = runpy.run_path(str(DOCS / "generate.py"))["PAGES"]
WITH_EXAMPLES = sorted(page.name for page in DOCS.glob("*.md") if re.search("```(sh|python)", page.read_text("utf-8")))


@pytest.fixture(scope="module")
def demo_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    subprocess.run(
        [sys.executable, ROOT / "cli.py", "demo", "--db", "treebank.duckdb"],
        cwd=folder,
        check=True,
        capture_output=True,
    )
    return folder


@pytest.mark.parametrize("page", GENERATED)
def test_reference_page_is_current(page):
    assert (DOCS / page).read_text("utf-8") == GENERATED[page](), "run 'make docs'"


@pytest.mark.xdist_group("manual")
@pytest.mark.parametrize("page", WITH_EXAMPLES)
def test_examples_run_on_the_demo_store(page, demo_folder, tmp_path, monkeypatch, cli):
    shutil.copytree(demo_folder, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TBSTORE_DB")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    for language, code in re.findall(r"```(sh|python)\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL):
        if language == "sh" and (commands := plain_commands(code)):
            for arguments in commands:
                assert (result := cli(*arguments)).status == 0, f"{arguments}\n{result.err}"
            continue
        shell = ["bash", "-ec", f'tbstore() {{ "$0" -m cli "$@"; }}\n{code}', sys.executable]
        command = shell if language == "sh" else [sys.executable, "-c", code]
        done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
        assert done.returncode == 0, f"{code}\n{done.stderr}"


def plain_commands(code):
    """The arguments of each line, if a shell would do nothing but split them. Those need no process of their own."""
    lines = code.replace("\\\n", "").splitlines()
    unquoted = (re.sub(r"""'[^']*'|"[^"$`\\]*"| #.*""", "", line) for line in lines)
    if all(re.fullmatch(r"tbstore [\w ./:=,@+-]*", line) for line in unquoted):
        return [shlex.split(line, comments=True)[1:] for line in lines]
    return None


def test_readme_links_every_page():
    linked = set(re.findall(r"\(docs/([\w-]+\.md)\)", (ROOT / "README.md").read_text("utf-8")))
    assert linked == {page.name for page in DOCS.glob("*.md")}


@pytest.mark.xdist_group("manual")
def test_library_example(demo_folder, tmp_path, monkeypatch, capsys):
    shutil.copytree(demo_folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "examples" / "first_answers.py"))
    assert "Analysis 1 of 1 [" in capsys.readouterr().out
