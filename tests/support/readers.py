"""Runs a reader on a text, with no store."""

from pathlib import Path

from tbstore.formats.options import ReadOptions

EXAMPLES = Path(__file__).parents[2] / "examples" / "data"


def read_all(reader, text, **options):
    """The sentences, keyed by position where the file gives no key, and the warnings."""
    sentences, warnings = [], []
    position = 0
    for record in reader.split(text, "file", ReadOptions(**options)):
        if isinstance(record, str):
            warnings.append(record)
            continue
        position += 1
        if record is not None:
            sentences.append(reader.read(record._replace(key=record.key or str(position))))
            warnings += sentences[-1].warnings
    return sentences, warnings


def read_clean(reader, text, **options):
    """The sentences of a text or file that must be detected and give no warning."""
    text = text.read_text(encoding="utf-8") if isinstance(text, Path) else text
    assert reader.detect(text[:65536])
    sentences, warnings = read_all(reader, text, **options)
    assert warnings == []
    return sentences
