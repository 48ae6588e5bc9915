"""The table `result`: each row's derivation and MRS become an analysis."""

from collections.abc import Iterable, Mapping, Sequence

from tbstore.formats.tsdb.bulk_derivations import read_derivations
from tbstore.formats.tsdb.bulk_mrs import Text, read_mrss
from tbstore.formats.tsdb.derivation import DerivationError, cut_strings, read_derivation
from tbstore.formats.tsdb.mrs import MrsError, read_mrs
from tbstore.formats.tsdb.tables import Row
from tbstore.formats.tsdb.tokens import tokens_of_leaves
from tbstore.records import Analysis, Sentence, Token


def add_results(parsed: Sequence[tuple[Sentence, Iterable[Row]]], lexicon: Mapping[str, str]) -> None:
    """Give each sentence the analyses and the tokens that are in its rows."""
    results = []
    for number, (sentence, rows) in enumerate(parsed):
        for row in sorted(rows, key=lambda row: row.required("result-id")):
            if row.escaped("derivation").strip():
                results.append((number, sentence, row))
            else:
                sentence.warnings.append(str(row.error(f"a result of item {sentence.key} has no derivation")))

    analyses: list[list[Analysis]] = [[] for _ in parsed]
    all_tokens: list[list[Token]] = [[] for _ in parsed]
    with_mrs, texts = [], []
    trees = read_derivations([cut_strings(row.escaped("derivation")) for *_, row in results], lexicon)
    for (number, sentence, row), tree in zip(results, trees, strict=True):
        try:
            nodes, leaves, root, score, digest = tree or read_derivation(row.escaped("derivation"), lexicon)
        except DerivationError as error:
            raise row.error(f"the derivation for item {sentence.key} cannot be read: {error}") from None
        tokens, has_offsets = tokens_of_leaves(leaves, sentence.text)
        all_tokens[number] += tokens
        analysis = Analysis(digest, nodes, score=score, root=root, source_key=str(row.required("result-id")))
        analyses[number].append(analysis)
        if mrs := row.text("mrs").strip():
            with_mrs.append((number, sentence, row, analysis))
            texts.append(Text(mrs, tokens, has_offsets))

    n_with_mrs = [0] * len(parsed)
    for (number, sentence, row, analysis), text, graph in zip(with_mrs, texts, read_mrss(texts), strict=True):
        try:
            analysis.predicates, analysis.dependencies = graph or read_mrs(*text)
            n_with_mrs[number] += 1
        except MrsError as error:
            cause = f"the MRS for item {sentence.key} cannot be read, so only its tree is kept: {error}"
            sentence.warnings.append(str(row.error(cause)))

    for (sentence, _), own, tokens, n in zip(parsed, analyses, all_tokens, n_with_mrs, strict=True):
        sentence.analyses, sentence.n_analyses = own, len(own)
        sentence.tokens = list(dict.fromkeys(tokens)) if len(own) > 1 else tokens
        sentence.has_semantics = 0 < n == len(own)
