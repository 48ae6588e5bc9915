"""A parser is two commands, with placeholders for its files. They are run directly, never through a shell."""

import importlib.util
import re
import shlex
import shutil
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from tbstore.errors import Error, UsageError

Command = str | Sequence[str]

# UDPipe's own settings take many times as long, and an ensemble trains many models.
UDPIPE_PARSER = "iterations=5;hidden_layer=100;transition_oracle=static;structured_interval=0"
UDPIPE_TAGGER = "iterations=5"
_PLACEHOLDER = re.compile(r"\{(train|model|input|text|output)\}")
_SHELL_SIGNS = ("|", "||", "&&", ";", "<", ">", ">>", "2>")


class ParserCommands(NamedTuple):
    train: list[str]
    parse: list[str]


def from_commands(train: Command, parse: Command) -> ParserCommands:
    return ParserCommands(
        _arguments("train", train, ("train", "model")), _arguments("parse", parse, ("model", "input", "text", "output"))
    )


def udpipe(parser_options: str | None, tagger_options: str | None, has_tags: bool) -> ParserCommands:
    """A tagger is trained only if it is asked for, or the sentences to parse have no tags."""
    if not (importlib.util.find_spec("ufal") and importlib.util.find_spec("ufal.udpipe")):
        raise Error("UDPipe is an extra: pip install 'tbstore[udpipe]', or plug in a parser with --train and --parse")
    tagger = "none" if has_tags and tagger_options is None else _merged(UDPIPE_TAGGER, tagger_options)
    program = [sys.executable, "-P", str(Path(__file__).with_name("udpipe_parser.py"))]
    return ParserCommands(
        [*program, "train", "{train}", "{model}", tagger, _merged(UDPIPE_PARSER, parser_options)],
        [*program, "parse", "{model}", "{input}", "{output}", tagger],
    )


def _merged(defaults: str, given: str | None) -> str:
    """
    >>> _merged("a=1;b=2", "b=3; c=4")
    'a=1;b=3;c=4'
    """
    options = [option.strip() for option in f"{defaults};{given or ''}".split(";")]
    return ";".join({option.partition("=")[0]: option for option in options if option}.values())


def _arguments(step: str, command: Command, allowed: Sequence[str]) -> list[str]:
    try:
        arguments = shlex.split(command) if isinstance(command, str) else list(map(str, command))
    except ValueError as error:
        raise UsageError(f"cannot read the {step} command: {str(error).lower()}") from None
    used = placeholders(arguments)
    if "model" not in used:
        raise UsageError(f"the {step} command needs {{model}}, the path of the trained model")
    if unknown := sorted(used - set(allowed)):
        raise UsageError(f"the {step} command has no {{{unknown[0]}}}; it takes {{{'}, {'.join(allowed)}}}")
    if signs := [each for each in arguments if each in _SHELL_SIGNS and isinstance(command, str)]:
        raise UsageError(
            f"the {step} command is run without a shell, so {signs[0]!r} would not work; put it in a script"
        )
    if not placeholders(arguments[:1]) and not shutil.which(arguments[0]):
        raise Error(f"the {step} command starts with {arguments[0]!r}, which is not a program that can be run")
    return arguments


def placeholders(arguments: Sequence[str]) -> set[str]:
    return {name for argument in arguments for name in _PLACEHOLDER.findall(argument)}


class CommandRunner:
    """Runs commands for several threads, and can stop them all."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._started: list[subprocess.Popen[bytes]] = []
        self._stopped = False

    def run(self, what: str, command: Sequence[str], files: Mapping[str, Path], log: Path) -> None:
        """A command that names no file to read gets it on standard input, and likewise for {output}."""
        used = placeholders(command)
        arguments = [_PLACEHOLDER.sub(lambda found: str(files[found[1]]), argument) for argument in command]
        piped = None if used & {"train", "input", "text"} else files.get("train") or files["input"]
        caught = None if "output" in used else files.get("output")
        with ExitStack() as stack:
            messages = stack.enter_context(log.open("wb"))
            stdin = stack.enter_context(piped.open("rb")) if piped else subprocess.DEVNULL
            stdout = stack.enter_context(caught.open("wb")) if caught else messages
            with self._lock:
                if self._stopped:
                    raise Error(f"{what} was stopped")
                try:
                    process = subprocess.Popen(arguments, stdin=stdin, stdout=stdout, stderr=messages)
                except OSError as error:
                    raise Error(f"{what} failed: cannot run {arguments[0]}: {error.strerror}") from None
                self._started.append(process)
            status = process.wait()
        if status:
            last = log.read_bytes()[-600:].decode(errors="replace").strip().splitlines()[-3:]
            how = f"with status {status}" if status > 0 else f"on signal {-status}"
            raise Error("\n  ".join([f"{what} ended {how}; its messages are in {log}", *last]))

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            for process in self._started:
                process.kill()
