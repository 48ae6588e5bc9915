"""The words of the made-up grammar: lexical types, the entries of release 1.0, and inflection."""

from collections.abc import Iterator
from typing import NamedTuple


class LexicalType(NamedTuple):
    """`category` is what the parser sees; `X/Y` becomes an X once it finds a Y on its right."""

    parent: str
    category: str
    stems: str = ""


class Entry(NamedTuple):
    name: str
    type: str
    stem: str


TYPES = {
    "n_-_c_le": LexicalType(
        "common_noun",
        "N",
        """arrow banana bench bird boat box bridge cat chair child church city cook dog door drawer duck farm farmer
        fence fish flower fly friend garden girl hill house kitchen key lake letter man map market mill neighbour
        park river road roof room shelf station stair story student table tank teacher telescope town tree valley
        village window woman word""",
    ),
    "n_-_m_le": LexicalType("common_noun", "N", "bread cheese food fruit rain rice soup time water"),
    "n_-_pn_le": LexicalType("noun", "Name", "ada omar mei monday"),
    "n_-_pr-sg_le": LexicalType("pronoun", "NP.sg", "he her she"),
    "n_-_pr-pl_le": LexicalType("pronoun", "NP.pl", "they we"),
    "d_-_the_le": LexicalType("determiner", "Det", "the"),
    "d_-_poss_le": LexicalType("determiner", "Det", "her our"),
    "d_-_sg_le": LexicalType("determiner", "Det.sg", "a an every"),
    "aj_-_i_le": LexicalType("modifier", "Adj", "fresh little narrow old quiet red small tall wooden young"),
    "av_-_i-vp_le": LexicalType("modifier", "Adv", "loudly quickly yesterday"),
    "p_np_i_le": LexicalType(
        "modifier", "PP/NP", "across amidst at behind beside by from in like near of on over under up with"
    ),
    "c_-_and_le": LexicalType("word", "Conj", "and"),
    "v_-_le": LexicalType("main_verb", "VP", "arrive bark duck eat fish fly laugh leak look sing sleep wait"),
    "v_np_le": LexicalType(
        "main_verb", "VP/NP", "buy chase eat feed find like open paint read see sell time watch write"
    ),
    "v_np*_le": LexicalType("main_verb", "VP/NP?"),
    "v_np-np_le": LexicalType("main_verb", "VP/NP/NP", "feed give"),
    "v_np-bse_le": LexicalType("main_verb", "VP/VP/NP", "see"),
    "v_cp_le": LexicalType("main_verb", "VP/S", "say think"),
    "v_vp_mdl_le": LexicalType("verb", "VP/VP.fin", "can will"),
}
SUPERTYPES = {
    "noun": "word",
    "common_noun": "noun",
    "pronoun": "noun",
    "determiner": "word",
    "modifier": "word",
    "verb": "word",
    "main_verb": "verb",
}
LEXICAL_RULES = ("n_sg_ilr", "n_ms_ilr", "n_pl_olr", "v_bse_ilr", "v_n3s_ilr", "v_3s_olr", "v_pst_olr")

_PLURAL = {"child": "children", "fish": "fish", "man": "men", "shelf": "shelves", "woman": "women"}
_PAST = {
    "buy": "bought",
    "can": "canned",
    "eat": "ate",
    "feed": "fed",
    "find": "found",
    "fly": "flew",
    "give": "gave",
    "read": "read",
    "say": "said",
    "see": "saw",
    "sell": "sold",
    "sing": "sang",
    "sleep": "slept",
    "think": "thought",
    "write": "wrote",
}


def first_entries() -> list[Entry]:
    """The lexicon of release 1.0. Entries of one stem and part of speech are numbered: `see_v1`, `see_v2`."""
    entries: list[Entry] = []
    for name, lexical_type in TYPES.items():
        for stem in lexical_type.stems.split():
            prefix = f"{stem}_{name.partition('_')[0]}"
            number = 1 + sum(entry.name[:-1] == prefix for entry in entries)
            entries.append(Entry(f"{prefix}{number}", name, stem))
    return entries


def inflections(entry: Entry) -> Iterator[tuple[str, str | None, str]]:
    """Each form of an entry, with the lexical rule that makes it, if any, and its category."""
    parent, category, _ = TYPES[entry.type]
    stem = entry.stem
    if entry.type == "n_-_m_le":
        yield stem, "n_ms_ilr", "N.ms"
    elif entry.type == "n_-_c_le":
        yield stem, "n_sg_ilr", "N.sg"
        yield _PLURAL.get(stem, _with_s(stem)), "n_pl_olr", "N.pl"
    elif parent == "main_verb":
        verb, blank, particle = stem.partition(" ")
        yield stem, "v_bse_ilr", f"{category}.bse"
        yield stem, "v_n3s_ilr", f"{category}.pl"
        yield _with_s(verb) + blank + particle, "v_3s_olr", f"{category}.sg"
        yield _PAST.get(verb, verb.removesuffix("e") + "ed") + blank + particle, "v_pst_olr", f"{category}.fin"
    else:
        yield stem, None, category


def _with_s(stem: str) -> str:
    if stem.endswith("y") and stem[-2] not in "aeiou":
        return stem[:-1] + "ies"
    return stem + ("es" if stem.endswith(("ch", "sh", "x")) else "s")
