"""Get a correction from a file or from the user's editor. The store is not open meanwhile."""

import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import typer

from tbstore.commands.output import say
from tbstore.errors import Error, InputError

Result = TypeVar("Result")


def read_text(file: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, or of standard input for `-`, and its name for messages."""
    from tbstore.formats.encoding import decode

    is_piped = str(file) == "-"
    source = "standard input" if is_piped else str(file)
    return decode(sys.stdin.buffer.read() if is_piped else file.read_bytes(), source, encoding=encoding), source


def in_editor(text: str, suffix: str, record: Callable[[str, str], Result]) -> Result | None:
    """Give the edited text and its file's name to `record`. Whatever goes wrong, changed text stays in that file."""
    handle, name = tempfile.mkstemp(suffix, "tbstore-")
    os.close(handle)
    file = Path(name)
    file.write_bytes(text.encode())
    is_recorded = False
    try:
        while True:
            _run_editor(file)
            if file.read_bytes() == text.encode():
                say("The text is unchanged, so nothing was recorded.")
                return None
            try:
                result = record(*read_text(file))
            except InputError as error:
                if not sys.stdin.isatty():
                    raise
                say(f"error: {error}")
                if not typer.confirm("Edit again?", default=True, err=True):
                    raise typer.Exit(1) from None
            else:
                is_recorded = True
                return result
    finally:
        if is_recorded or not file.exists() or file.read_bytes() == text.encode():
            file.unlink(missing_ok=True)
        else:
            say(f"Nothing was recorded, but your text is kept. Mend it, then use: --file {shlex.quote(name)}")


def _run_editor(file: Path) -> None:
    editor = os.environ.get("EDITOR", "").strip() or os.environ.get("VISUAL", "").strip()
    if not editor and not sys.stdin.isatty():
        raise Error("there is no terminal for an editor; set EDITOR, or give --file")
    try:
        status = subprocess.run([*shlex.split(editor or "vi"), str(file)], check=False).returncode
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise Error(f"cannot run the editor {editor or 'vi'!r}: {cause}; set EDITOR, or give --file") from None
    if status:
        raise Error(f"the editor ended with status {status}")
