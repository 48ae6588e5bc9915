"""What decisions and discriminants mean, by brute force on unpacked trees. It shares no code with the package.

A tree is `(label, start, end, daughters)`, and the daughters of a lexical entry are its words. A decision is
`(d_state, d_type, key, start, end)`. A lexicon maps entries to their types. Spans are chart vertices.
"""

_ANSWERS = {1: True, 2: False, 3: True, 4: False}


def holds(tree, d_type, key, start, end, lexicon):
    """Whether a decision's property is true of the tree. None if that turns on an entry the lexicon lacks."""
    if d_type not in (2, 3, 7):
        raise ValueError(f"a tree alone cannot answer a decision of type {d_type}")
    nodes = [node for node in _nodes(tree) if node[1:3] == (start, end)]
    if not nodes:
        return False
    key = key.casefold()
    rules = [node[0].casefold() for node in nodes if not _is_entry(node)]
    if d_type == 3:
        return key in rules
    if not _is_entry(nodes[-1]):
        return d_type == 7 and key.split("@") == rules
    *above, last = key.split("@")
    if d_type == 7 and above != rules:
        return False
    lexical_type = lexicon.get(nodes[-1][0])
    return None if lexical_type is None else lexical_type.casefold() == last


def remaining(trees, decisions, lexicon):
    """The trees that no decision excludes. Inferred decisions count; other states and types do not."""
    binding = [(_ANSWERS[d[0]], d[1:]) for d in decisions if d[0] in _ANSWERS and d[1] in (2, 3, 7)]
    return [tree for tree in trees if all(holds(tree, *asked, lexicon) in (answer, None) for answer, asked in binding)]


def properties(tree, lexicon):
    """The `(kind, pattern, start, end)` that are true of a tree. An entry the lexicon lacks has no type or chain."""
    found, chains = set(), {}
    for node in _nodes(tree):
        label, start, end, daughters = node
        name = label
        if _is_entry(node):
            name = lexicon.get(label)
            found.add(("entry", label, start, end))
            if name is not None:
                found.add(("type", name, start, end))
        else:
            found.add(("rule", label, start, end))
            if len(daughters) > 1:
                found.add(("constituent", " || ".join(" ".join(_words(d)) for d in daughters), start, end))
        chains.setdefault((start, end), []).append(name)
    for span, names in chains.items():
        if len(names) > 1 and None not in names:
            found.add(("chain", "@".join(names), *span))
    return found


def _is_entry(node):
    return isinstance(node[3][0], str)


def _nodes(tree):
    """Mothers come before their daughters, so the nodes over one span are its chain, top first."""
    yield tree
    if not _is_entry(tree):
        for daughter in tree[3]:
            yield from _nodes(daughter)


def _words(tree):
    return [word for node in _nodes(tree) if _is_entry(node) for word in node[3]]
