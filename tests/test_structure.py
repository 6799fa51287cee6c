"""The core has no words for a reader, and no sentence is glued together or read by logic."""

import ast
import re
from pathlib import Path

import stockwidgets

PACKAGE = Path(stockwidgets.__file__).parent
SENTENCE = re.compile(r"[A-Z`“][^.]* [a-z]+ [^.]*\.( |$)|</?[a-z]+>")
#: Calls whose text ends up in an error, or in a warning about input.
ERRORS = {"InputError", "refuse", "warn", "between", "check_weight_relation"}


def texts(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] in ERRORS:
        return
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):  # a docstring
        for child in ast.iter_child_nodes(node):
            yield from texts(child)


def trees(folder):
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in folder.rglob("*.py")}


def test_the_core_writes_nothing_but_errors():
    found = [
        (path.name, text)
        for path, tree in trees(PACKAGE / "core").items()
        for text in texts(tree)
        if SENTENCE.search(text) and path.name != "checks.py"
    ]
    assert found == []


def test_no_words_are_multiplied_by_a_condition_or_tested_for():
    def has_words(node):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        return any(
            isinstance(p, ast.Constant)
            and re.search("[A-Za-z]", str(p.value))
            and isinstance(p.value, str)
            for p in parts
        )

    found = []
    for path, tree in trees(PACKAGE).items():
        for node in ast.walk(tree):
            glued = (
                isinstance(node, ast.BinOp)
                and isinstance(node.op, ast.Mult)
                and has_words(node.left)
            )
            read = isinstance(node, ast.Call) and re.search(
                r"\.(starts|ends)with\('[A-Z][a-z]+'", ast.unparse(node)
            )
            if glued or read:
                found.append((path.name, node.lineno))
    assert found == []
