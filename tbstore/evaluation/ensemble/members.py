"""One model of an ensemble, in a folder of its own.

A finished step leaves a stamp: the digest of all that went into it. A step is done again unless its stamp is right.
"""

import hashlib
import json
import shutil
from collections.abc import Sequence
from pathlib import Path

from tbstore.errors import Error
from tbstore.evaluation.ensemble.data import ParserData
from tbstore.evaluation.ensemble.parsers import CommandRunner, ParserCommands
from tbstore.files import Target, check_folder


class EnsembleMember:
    def __init__(
        self, version: str, folder: Path, trees: Sequence[str], data: ParserData, parser: ParserCommands
    ) -> None:
        self.version, self.folder, self.trees = version, folder, trees
        self._data, self._parser = data, parser
        self._suffix = ".conllu" if data.format == "conllu" else ".mrg"
        self.output = folder / f"parses{self._suffix}"
        trained = _digest(parser.train, trees)
        self._stamps = {"train": trained, "parse": _digest(trained, parser.parse, data.input, data.text)}
        self.was_done = self._is_done("parse") and self.output.exists()

    def check_folder(self, store: Path) -> None:
        """Files in it are replaced freely, so it has to be new, or one that an ensemble has worked in."""
        check_folder(self.folder, store)
        if self.folder.is_dir() and any(self.folder.iterdir()) and not any(map(self._has, ("train.log", "train.done"))):
            raise Error(f"{self.folder} holds files that no ensemble made; choose another --work folder or name")

    def work(self, runner: CommandRunner) -> None:
        if self.was_done:
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "train.log").touch()
        self.forget("parse")
        if not (self._is_done("train") and any(self.folder.glob("model*"))):
            self._train(runner)
        self._parse(runner)

    def forget(self, step: str) -> None:
        (self.folder / f"{step}.done").unlink(missing_ok=True)

    def _train(self, runner: CommandRunner) -> None:
        self.forget("train")
        files = {"train": self.folder / f"train{self._suffix}", "model": self.folder / "model"}
        if files["model"].is_dir() and not files["model"].is_symlink():
            shutil.rmtree(files["model"])
        files["model"].unlink(missing_ok=True)
        _write(files["train"], "".join(self.trees))
        runner.run(f"training {self.version}", self._parser.train, files, self.folder / "train.log")
        self._stamp("train")

    def _parse(self, runner: CommandRunner) -> None:
        source = self.folder / ("input.conllu" if self._data.format == "conllu" else "input.txt")
        files = {
            "model": self.folder / "model",
            "input": source,
            "text": self.folder / "text.txt",
            "output": self.output,
        }
        _write(source, self._data.input)
        _write(files["text"], self._data.text)
        self.output.unlink(missing_ok=True)
        log = self.folder / "parse.log"
        runner.run(f"parsing with {self.version}", self._parser.parse, files, log)
        if not (self.output.is_file() and self.output.read_bytes().strip()):
            raise Error(f"parsing with {self.version} wrote nothing to {self.output}; its messages are in {log}")
        self._stamp("parse")

    def _has(self, name: str) -> bool:
        return (self.folder / name).is_file()

    def _is_done(self, step: str) -> bool:
        stamp = self.folder / f"{step}.done"
        return stamp.is_file() and stamp.read_bytes() == self._stamps[step].encode()

    def _stamp(self, step: str) -> None:
        _write(self.folder / f"{step}.done", self._stamps[step])


def _write(path: Path, text: str) -> None:
    Target(path, store=None, force=True).write_text(text)


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
