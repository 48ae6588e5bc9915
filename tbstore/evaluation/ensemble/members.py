"""One model of an ensemble, in a folder of its own.

A finished step leaves a stamp: the digest of all that went into it. A step is done again unless its stamp is right.
"""

import hashlib
import json
import shutil
from collections.abc import Sequence
from pathlib import Path

from tbstore.errors import Error
from tbstore.evaluation.ensemble.data import Data
from tbstore.evaluation.ensemble.parsers import Parser, Runner


class Member:
    def __init__(self, version: str, folder: Path, trees: Sequence[str], data: Data, parser: Parser) -> None:
        self.version, self.folder, self.trees = version, folder, trees
        self._data, self._parser = data, parser
        self._suffix = ".conllu" if data.format == "conllu" else ".mrg"
        self.output = folder / f"parses{self._suffix}"
        trained = _digest(parser.train, trees)
        self._stamps = {"train": trained, "parse": _digest(trained, parser.parse, data.input, data.text)}
        self.was_done = self._is_done("parse") and self.output.exists()

    def work(self, runner: Runner) -> None:
        if self.was_done:
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        self.forget("parse")
        if not (self._is_done("train") and any(self.folder.glob("model*"))):
            self._train(runner)
        self._parse(runner)

    def forget(self, step: str) -> None:
        (self.folder / f"{step}.done").unlink(missing_ok=True)

    def _train(self, runner: Runner) -> None:
        self.forget("train")
        files = {"train": self.folder / f"train{self._suffix}", "model": self.folder / "model"}
        if files["model"].is_dir() and not files["model"].is_symlink():
            shutil.rmtree(files["model"])
        files["model"].unlink(missing_ok=True)
        files["train"].write_text("".join(self.trees), "utf-8")
        runner.run(f"training {self.version}", self._parser.train, files, self.folder / "train.log")
        self._stamp("train")

    def _parse(self, runner: Runner) -> None:
        source = self.folder / ("input.conllu" if self._data.format == "conllu" else "input.txt")
        files = {
            "model": self.folder / "model",
            "input": source,
            "text": self.folder / "text.txt",
            "output": self.output,
        }
        source.write_text(self._data.input, "utf-8")
        files["text"].write_text(self._data.text, "utf-8")
        self.output.unlink(missing_ok=True)
        log = self.folder / "parse.log"
        runner.run(f"parsing with {self.version}", self._parser.parse, files, log)
        if not (self.output.is_file() and self.output.read_bytes().strip()):
            raise Error(f"parsing with {self.version} wrote nothing to {self.output}; its messages are in {log}")
        self._stamp("parse")

    def _is_done(self, step: str) -> bool:
        stamp = self.folder / f"{step}.done"
        return stamp.is_file() and stamp.read_bytes() == self._stamps[step].encode()

    def _stamp(self, step: str) -> None:
        (self.folder / f"{step}.done").write_text(self._stamps[step])


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
