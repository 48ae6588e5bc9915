"""Every method of `Store` documents its arguments, and has an example. The examples run as doctests."""

import doctest
import inspect
import re

import pytest

import tbstore

METHODS = {name: method for name, method in inspect.getmembers(tbstore.Store, inspect.isfunction) if name[0] != "_"}


@pytest.mark.parametrize("name", METHODS)
def test_a_method_names_each_argument_and_has_an_example(name):
    text = inspect.getdoc(METHODS[name])
    section = text.partition("\nArgs:\n")[2].partition("\n\n")[0]
    documented = {each for names in re.findall(r"(?m)^    ([\w*, ]+):", section) for each in re.findall(r"\w+", names)}
    assert documented == inspect.signature(METHODS[name]).parameters.keys() - {"self"}
    assert any(f".{name}(" in example.source for example in doctest.DocTestParser().get_examples(text))
