"""Runs all of an import but the store: finding the files, decoding them, and turning the records into Arrow."""

import tempfile
from pathlib import Path

from tbstore.formats.archives import Scratch
from tbstore.formats.discover import find_sources
from tbstore.formats.options import ReadOptions
from tbstore.records import Batch
from tbstore.store.columns import sentence_tables


def decoded(path, format=None, **options):
    """The sentences, and the warnings."""
    sentences = []
    with tempfile.TemporaryDirectory() as folder:
        sources, _, warnings = find_sources([Path(path)], ReadOptions(**options), format, Scratch(Path(folder)), False)
        for part in (part for source in sources for part in source.read(())):
            if isinstance(part, str):
                warnings.append(part)
            elif isinstance(part, Batch):
                batch = part.decode()
                for table in sentence_tables(batch).values():
                    table.validate(full=True)
                sentences += batch
    return sentences, warnings
