"""Turn the rows that belong to one item into a sentence."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import pyarrow as pa

from tbstore.candidates.chains import tree_hash
from tbstore.candidates.forest import TooLargeError, close_forest
from tbstore.candidates.unpack import Unpacker
from tbstore.formats.tsdb.annotation import read_log
from tbstore.formats.tsdb.chart import Chart, read_chart
from tbstore.formats.tsdb.derivation import DerivationError, read_derivation
from tbstore.formats.tsdb.mrs import MrsError, read_mrs
from tbstore.formats.tsdb.tables import Row, Table
from tbstore.formats.tsdb.tokens import tokens_of_input, tokens_of_leaves
from tbstore.records import Analysis, Sentence, Token

BY_PARSE = ("result", "edge", "tree", "decision", "preference")


def read_items(
    lines: Mapping[str, Sequence[pa.Table]], tables: Mapping[str, Table], lexicon: Mapping[str, str]
) -> list[Sentence]:
    """`lines` holds all that each table has on some items, as `keyed` gives it."""
    rows = {name: _rows_by_key(tables[name], blocks) for name, blocks in lines.items()}
    sentences = []
    for key, items in rows["item"].items():
        if len(items) > 1:
            raise items[1].error(f"i-id {key} is already on line {items[0].line}")
        parses = rows.get("parse", {}).get(key, [])
        if not parses:
            sentences.append(_sentence(str(key), {"item": items}, lexicon))
        for run, parse in enumerate(parses, 1):
            own = {name: rows[name].pop(parse.required("parse-id"), []) for name in BY_PARSE if name in rows}
            own |= {"item": items, "parse": [parse]}
            sentence = _sentence(str(key) if run == 1 else f"{key}.{run}", own, lexicon)
            if run > 1:
                cause = f"item {key} was parsed more than once; this parse gets the key {sentence.key}"
                sentence.warnings.append(str(parse.error(cause)))
            sentences.append(sentence)
    return sentences


def _rows_by_key(table: Table, blocks: Sequence[pa.Table]) -> dict[int, list[Row]]:
    rows: defaultdict[int, list[Row]] = defaultdict(list)
    for block in blocks:
        for number, content, key in zip(*block.to_pydict().values(), strict=True):
            rows[key].append(table.row(number, content))
    return rows


def _sentence(key: str, rows: Mapping[str, list[Row]], lexicon: Mapping[str, str]) -> Sentence:
    (item,) = rows["item"]
    sentence = Sentence(key, item.text("i-input"), "unprocessed", "derivation", comment=item.text("i-comment") or None)
    sentence.grammatical = {0: False, 1: True, None: None}.get(item.number("i-wf"))
    parse = rows["parse"][0] if "parse" in rows else None
    if parse:
        _add_results(sentence, rows.get("result", ()), lexicon)
        chart = read_chart(rows.get("edge", ()), lexicon)
        _add_forest(sentence, chart, parse)
        _add_status(sentence, parse)
        sentence.log = read_log(sentence, *(rows.get(name, ()) for name in ("tree", "decision", "preference")))
        _check_tree_versions(sentence, rows)
    if not sentence.tokens:
        sentence.tokens = tokens_of_input(parse.text("p-input") if parse else "", sentence.text)
    if sentence.packing == "forest":
        _check_spans(sentence, chart, rows)
    return sentence


def _check_tree_versions(sentence: Sentence, rows: Mapping[str, list[Row]]) -> None:
    """The log is in the order of versions, so only its ends need a look."""
    for entry in (*sentence.log[:1], *sentence.log[-1:]):
        if abs(entry.tree_version or 0) >= 1 << 31:
            work = (*rows.get("tree", ()), *rows.get("decision", ()))
            row = next(row for row in work if row.number("t-version") == entry.tree_version)
            raise row.error(f"t-version {entry.tree_version} is out of range")


def _check_spans(sentence: Sentence, chart: Chart, rows: Mapping[str, list[Row]]) -> None:
    """Beside a forest, trees and tokens come from different rows, which may disagree."""
    size = max((token.end for token in sentence.tokens), default=0)
    ends = {analysis.source_key: analysis.nodes[0].end for analysis in sentence.analyses}
    spans = [(row, ends.get(str(row.required("result-id")), 0)) for row in rows.get("result", ())]
    spans += [(rows["parse"][0], chart.edges[root].end) for root in chart.roots]
    for row, end in spans:
        if end > size:
            raise row.error(f"a tree of item {sentence.key} ends at {end}, but the forest's tokens end at {size}")


def _add_results(sentence: Sentence, rows: Sequence[Row], lexicon: Mapping[str, str]) -> None:
    analyses = []
    all_tokens: list[Token] = []
    n_with_mrs = 0
    for row in sorted(rows, key=lambda row: row.required("result-id")):
        text = row.escaped("derivation")
        if not text.strip():
            sentence.warnings.append(str(row.error(f"a result of item {sentence.key} has no derivation")))
            continue
        try:
            nodes, leaves, root, score = read_derivation(text, lexicon)
        except DerivationError as error:
            raise row.error(f"the derivation for item {sentence.key} cannot be read: {error}") from None
        tokens, has_offsets = tokens_of_leaves(leaves, sentence.text)
        all_tokens += tokens
        analysis = Analysis(tree_hash(nodes), nodes, score=score, root=root, source_key=str(row.required("result-id")))
        if mrs := row.text("mrs").strip():
            try:
                analysis.predicates, analysis.dependencies = read_mrs(mrs, tokens, has_offsets)
                n_with_mrs += 1
            except MrsError as error:
                cause = f"the MRS for item {sentence.key} cannot be read, so only its tree is kept: {error}"
                sentence.warnings.append(str(row.error(cause)))
        analyses.append(analysis)
    sentence.analyses, sentence.n_analyses = analyses, len(analyses)
    sentence.tokens = list(dict.fromkeys(all_tokens)) if len(analyses) > 1 else all_tokens
    sentence.has_semantics = 0 < n_with_mrs == len(analyses)


def _add_forest(sentence: Sentence, chart: Chart, parse: Row) -> None:
    """Beside a forest, the results are only the trees that someone chose."""
    if chart.leaves and (chart.roots or not sentence.tokens):
        sentence.tokens = tokens_of_leaves(chart.leaves, sentence.text)[0]
    if not chart.roots:
        return
    sentence.packing, sentence.has_semantics = "forest", False
    try:
        forest, sentence.n_analyses = close_forest(chart.edges, chart.roots)
    except TooLargeError as error:
        sentence.status, sentence.n_analyses, sentence.error = "too_large", None, str(error)
        sentence.warnings.append(str(parse.error(f"item {sentence.key} is kept without its forest: {error}")))
        return
    sentence.forest = forest
    sentence.analyses = sentence.analyses or [Unpacker(forest).analysis(0)]


def _add_status(sentence: Sentence, parse: Row) -> None:
    """`readings` is no count to rely on. It only tells what became of a sentence that has no analyses here."""
    readings = parse.number("readings")
    sentence.readings = readings if readings is not None and 0 <= readings < 1 << 63 else None
    if sentence.status == "too_large":
        return
    sentence.error = parse.text("error") or None
    if sentence.n_analyses:
        sentence.status = "parsed"
    elif readings is not None and readings > 0:
        sentence.status, sentence.n_analyses = "parsed", None
    else:
        sentence.status = "failed" if readings == 0 or (readings is None and not sentence.error) else "error"
