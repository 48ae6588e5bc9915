"""UDPipe as a program, so that it plugs in like any other parser and its chatter and crashes stay in its own process.

    udpipe_parser.py train TRAIN MODEL TAGGER_OPTIONS PARSER_OPTIONS
    udpipe_parser.py parse MODEL INPUT OUTPUT TAGGER_OPTIONS

The tagger's options are `none` where the input has tags. This file runs on its own, and imports nothing of tbstore.
"""

import sys
from pathlib import Path
from typing import Any


def train(treebank: str, model: str, tagger: str, parser: str) -> None:
    from ufal import udpipe

    reader, error = udpipe.InputFormat.newConlluInputFormat(), udpipe.ProcessingError()
    reader.setText(Path(treebank).read_text("utf-8"))
    sentences = udpipe.Sentences()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.push_back(sentence)
    _check(error)
    trained = udpipe.Trainer.train("morphodita_parsito", sentences, udpipe.Sentences(), "none", tagger, parser, error)
    _check(error)
    Path(model).write_bytes(trained)


def parse(model: str, source: str, output: str, tagger: str) -> None:
    from ufal import udpipe

    loaded, error = udpipe.Model.load(model), udpipe.ProcessingError()
    if not loaded:
        sys.exit(f"cannot load the model {model}")
    tagging = udpipe.Pipeline.NONE if tagger == "none" else udpipe.Pipeline.DEFAULT
    pipeline = udpipe.Pipeline(loaded, "conllu", tagging, udpipe.Pipeline.DEFAULT, "conllu")
    parses = pipeline.process(Path(source).read_text("utf-8"), error)
    _check(error)
    Path(output).write_text(parses, "utf-8")


def _check(error: Any) -> None:
    if error.occurred():
        sys.exit(error.message)


if __name__ == "__main__":
    {"train": train, "parse": parse}[sys.argv[1]](*sys.argv[2:])
