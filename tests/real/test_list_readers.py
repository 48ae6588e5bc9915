"""The readers of lists against the figures that come with the real corpora."""

import tarfile
from collections import Counter

from support.readers import read_all, read_clean

from tbstore.formats import alpino, brackets, conllu, text

SUFFIXES = {
    alpino.READER: {".xml"},
    brackets.READER: {".tree", ".ptb", ".gld", ".tst"},
    conllu.READER: {".conllu", ".conll"},
    text.READER: set(),
}


def read_folder(module, folder, pattern="*"):
    return [each for path in sorted(folder.glob(pattern)) for each in read_clean(module.READER, path)]


def read_archive(path):
    with tarfile.open(path) as archive:
        for member in archive:
            if member.isfile():
                yield member.name, read_clean(alpino.READER, archive.extractfile(member).read().decode())[0]


def hashed(sentence):
    return sentence.analyses[0].hash


def test_detection(corpora):
    for folder in ("alpino", "brackets", "conllu", "mining", "xle"):
        for path in (corpora / folder).rglob("*"):
            if path.is_file():
                head = path.read_bytes()[:65536].decode(errors="replace")
                for reader, suffixes in SUFFIXES.items():
                    assert reader.detect(head) == (path.suffix in suffixes), (path, reader.name)


def test_alpino_files(corpora):
    folder = corpora / "alpino"
    gold = [sentence.analyses[0].nodes for sentence in read_folder(alpino, folder, "gold/*/*")]
    assert len(gold) == 94
    assert sum(any(node.details.antecedent for node in nodes) for nodes in gold) == 59
    assert len(read_folder(alpino, folder / "wrapped")) == 14
    raw, corrected = (map(hashed, read_folder(alpino, folder / "pairs" / name)) for name in ("parser", "corrected"))
    assert Counter(a == b for a, b in zip(raw, corrected, strict=True)) == {False: 23, True: 22}
    assert sum(len(set(map(hashed, read_folder(alpino, each)))) for each in (folder / "revisions").iterdir()) == 107


def test_alpino_archives(corpora):
    statuses, hashes, n_tokens = Counter(), {}, 0
    for name, sentence in read_archive(corpora / "mining" / "openboek-parses.tar.xz"):
        statuses[sentence.status] += 1
        hashes[name] = hashed(sentence)
        n_tokens += len(sentence.tokens)
    assert (statuses, n_tokens) == ({"parsed": 4613, "fragment": 1096}, 103522)
    corrected = read_archive(corpora / "alpino" / "titaantjes-corrected.tar.xz")
    assert Counter(hashes[name] == hashed(sentence) for name, sentence in corrected) == {False: 393, True: 355}


def test_brackets(corpora):
    folder = corpora / "brackets"
    sizes = {"craft/dev": 752, "craft/test": 969, "gum/train": 2387, "gum/dev": 304, "gum/test": 347}
    assert {name: len(read_folder(brackets, folder / name)) for name in sizes} == sizes
    old, new = (read_folder(brackets, folder / "gum-older" / name) for name in ("V5.1.0", "V6.0.0"))
    assert sum((a.text, hashed(a)) == (b.text, hashed(b)) for a, b in zip(old, new, strict=True)) == 392


def test_the_evalb_sample(corpora):
    folder = corpora / "brackets" / "evalb"
    assert len(read_clean(brackets.READER, folder / "sample.gld")) == 24
    sentences, warnings = read_all(brackets.READER, (folder / "sample.tst").read_text())
    assert [int(sentence.key) for sentence in sentences] == [n for n in range(1, 25) if n not in (11, 14)]
    assert [warning.split(":")[0] for warning in warnings] == ["file, line 8", "file, line 11", "file, line 14"]


def test_dependency_parsers(corpora):
    def by_place(path):
        found, offset = {}, 0
        for sentence in read_clean(conllu.READER, path):
            forms = tuple(token.form for token in sentence.tokens)
            assert forms == tuple(sentence.text[token.char_start : token.char_end] for token in sentence.tokens)
            found[offset, forms] = hashed(sentence)
            offset += len("".join(forms).replace(" ", ""))
        return found

    gold = by_place(corpora / "conllu" / "nl_alpino" / "gold.conllu")
    systems = [by_place(path) for path in (corpora / "conllu" / "nl_alpino" / "systems").iterdir()]
    trees = {place: {system[place] for system in systems} for place in set(gold).intersection(*systems)}
    sizes = Counter(map(len, trees.values()))
    assert (len(gold), len(trees), sizes[1], sizes[9]) == (596, 473, 54, 73)
    assert sum(gold[place] in hashes for place, hashes in trees.items()) == 286


def test_conll_x(corpora):
    sentences = read_folder(conllu, corpora / "conllu" / "cdt-it", "*/*")
    roots = [sum(arc.head is None for arc in sentence.analyses[0].dependencies) for sentence in sentences]
    assert (len(roots), sum(n != 1 for n in roots)) == (358, 125)


def test_mistakes(corpora):
    content = (corpora / "mining" / "nlwikipedia-sample.mistakes").read_text(encoding="latin-1")
    sentences, warnings = read_all(text.READER, content, outcome="failed")
    assert (len(sentences), sum(len(sentence.tokens) for sentence in sentences), warnings) == (3133, 37041, [])
