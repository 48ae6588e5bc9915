"""The manual says what the product does: its examples run and print what it shows, and its reference is current.

A block of `sh` or `python` is run on the demo's store, after the page's earlier blocks. A block of `text` that follows
it directly is what it prints, unless that holds commands. There, `...` stands for anything, and a time for any time.
"""

import io
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from support.cli import run
from support.tiers import slow

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
GENERATED = runpy.run_path(str(DOCS / "generate.py"))["PAGES"]
EXAMPLE = re.compile(r"```(sh|python)\n(.*?)```(?:\s*```text\n(?!tbstore )(.*?)```)?", re.DOTALL)
TIME = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d")
FIRST_PAGES = ("README.md",)  # the quick tier runs these
EXAMPLES = {
    page.name: found
    for page in (ROOT / "README.md", *sorted(DOCS.glob("*.md")))
    if (found := EXAMPLE.findall(page.read_text("utf-8")))
}


@pytest.fixture
def _in_a_folder_with_the_demo(demo_file, tmp_path, monkeypatch):
    shutil.copy(demo_file, tmp_path / "treebank.duckdb")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TBSTORE_DB")
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@pytest.mark.parametrize("page", GENERATED)
def test_reference_page_is_current(page):
    assert (DOCS / page).read_text("utf-8") == GENERATED[page](), "run 'make docs'"


@pytest.mark.usefixtures("_in_a_folder_with_the_demo")
@pytest.mark.parametrize("page", [page if page in FIRST_PAGES else slow(page) for page in EXAMPLES])
def test_examples_print_what_is_shown(page):
    for language, code, shown in EXAMPLES[page]:
        printed = run_shell(code) if language == "sh" else run_python(code)
        assert not shown or is_shown_as(printed, shown), f"{code}\nprints\n\n{printed}\nand not\n\n{shown}"


@pytest.mark.parametrize(
    ("shown", "is_right"),
    [
        ("n  at\n1  2024-03-04 09:00:00\n2  x\n", True),
        ("n  at\n...\n2  x\n", True),
        ("n  at\n1  ...\n", True),
        ("n  at\n", False),
        ("...\n3  x\n", False),
        ("n at\n...\n", False),
    ],
)
def test_the_comparison_of_output(shown, is_right):
    assert is_shown_as("n  at  \n1  2030-01-01 10:11:12\n2  x\n", shown) == is_right


def is_shown_as(printed, shown):
    printed, shown = (TIME.sub("TIME", re.sub(r" +\n", "\n", text).strip("\n")) for text in (printed, shown))
    return bool(re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.DOTALL))


def run_python(code):
    with redirect_stdout(io.StringIO()) as printed:
        exec(code, {"__name__": "__main__"})
    return printed.getvalue()


def run_shell(code):
    if commands := plain_commands(code):
        return "".join(map(run_command, commands))
    shell = ["bash", "-ec", f'tbstore() {{ "$0" -u -m cli "$@"; }}\n{code}', sys.executable]
    done = subprocess.run(shell, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert done.returncode == 0, f"{code}\n{done.stdout}"
    return done.stdout


def run_command(arguments):
    result = run(*arguments, one_stream=True)
    assert result.status == 0, f"{arguments}\n{result.out}"
    return result.out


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


@pytest.mark.slow
@pytest.mark.usefixtures("_in_a_folder_with_the_demo")
def test_library_example(capsys):
    runpy.run_path(str(ROOT / "examples" / "first_answers.py"))
    assert "Analysis 1 of 1 [" in capsys.readouterr().out
