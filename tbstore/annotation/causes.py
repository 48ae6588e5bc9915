"""Why a replayed sentence needs a person, in words."""

CAUSES = {
    "name_gone": "{} is gone",
    "name_new": "{} is new",
    "no_constituent": "the words of a decision are no constituent ({})",
    "not_offered": "a decided property is in no analysis ({})",
    "unavoidable": "a refused property is in every analysis ({})",
    "exclusive": "decisions exclude each other ({})",
    "tree_changed": "the tree changed ({})",
    "new_rivals": "the old tree has rivals",
    "text_edited": "the text was edited",
}


def describe(cause: str | None, blamed: str | None) -> str:
    """
    >>> describe("name_new", "hd-pct"), describe("exclusive", None)
    ('hd-pct is new', 'decisions exclude each other')
    """
    return CAUSES.get(cause or "", "").format(blamed or "").removesuffix(" ()")
