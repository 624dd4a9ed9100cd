"""Which lines of the caller's modules a load depends on.

Their top levels have run already, and a number that one of them copied or computed does not show where it came from.
Names are matched by their spelling alone, so this errs toward too many lines.
"""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify.finding import imports_of


@dataclass(frozen=True)
class Statement:
    """At the top level of `module`. Its `imports` are as written, and may be relative."""

    module: Any
    code: ast.stmt
    sets: frozenset[str]
    reads: frozenset[str]
    imports: tuple[str, ...]


def _tree(module: Any) -> ast.Module:
    try:
        return ast.parse(Path(module.__file__).read_bytes())
    except (OSError, SyntaxError, ValueError):  # it has no source, or that has changed since
        return ast.Module([], [])


def _reads(code: ast.AST, variables: bool) -> Iterator[str]:
    for node in ast.walk(code):
        match node:
            case ast.Attribute(attr=name) | ast.alias(name=name) | ast.Constant(value=str() as name):
                yield name
            case ast.Name(id=name, ctx=ast.Load()) if variables:
                yield name


def _sets(code: ast.AST) -> Iterator[str]:
    match code:
        case ast.Name(id=name, ctx=ast.Store()):
            yield name
        case ast.FunctionDef(name=name) | ast.ClassDef(name=name):  # with what a call of it may set
            yield name
            for node in ast.walk(code):
                match node:
                    case ast.Global(names=names):
                        yield from names
                    case ast.Subscript(value=ast.Name(id=table), ctx=ast.Store()):
                        yield table
        case ast.alias(name=name, asname=asname):
            yield asname or name.partition(".")[0]
        case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
            yield from _reads(code, variables=True)
        case ast.Expr(value=ast.Call(func=function)):  # as in `TABLE.update(...)`
            yield from _reads(function, variables=True)
        case _:
            yield from (name for child in ast.iter_child_nodes(code) for name in _sets(child))


def _statements(module: Any) -> Iterator[Statement]:
    for whole in _tree(module).body:
        parts = [whole]
        if isinstance(whole, ast.ImportFrom):
            parts = [ast.ImportFrom(whole.module, [each], whole.level) for each in whole.names]
        for code in parts:
            yield Statement(
                module, code, frozenset(_sets(code)), frozenset(_reads(code, True)), tuple(imports_of(code))
            )


def taken_by(module: Any) -> set[str]:
    """The names that its file may read from other modules."""
    tree = _tree(module)
    return set(_reads(tree, variables="*" in _reads(tree, variables=False)))


def behind(names: set[str], modules: Iterable[Any]) -> list[Statement]:
    """The statements that may have set these names, and those that they depend on in turn."""
    names, found = {*names, "*"}, list[Statement]()
    rest = [statement for module in modules for statement in _statements(module)]
    while new := [each for each in rest if each.sets & names]:
        rest = [each for each in rest if not each.sets & names]
        names.update(*(each.reads for each in new))
        found += new
    return found
