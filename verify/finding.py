"""Where a module's file is, whether it is a library's, and what it imports. Nothing is run."""

import ast
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib.machinery import ModuleSpec
from pathlib import Path

from hoard.errors import BadInput
from hoard.playing import in_site_packages, is_authors

PRODUCT = ("hoard", "models", "verify")
_STANDARD = os.path.dirname(ast.__file__)
_HOME = Path(__file__).resolve().parent.parent


def imports_in(file: Path) -> Iterator[str]:
    return imports_of(ast.parse(file.read_bytes(), str(file)))


def imports_of(code: ast.AST) -> Iterator[str]:
    """The names that it may import as modules. A relative one keeps its dots."""
    for node in ast.walk(code):
        match node:
            case ast.Import(names=names):
                yield from (each.name for each in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                start = "." * level + (f"{module}." if module else "")
                yield from (start + each.name for each in names)
            case ast.Call(func=function, args=[ast.Constant(value=str() as name), *_]) if not name.startswith("."):
                if _is_import(function):
                    yield name


def imports_a_computed_name(code: ast.AST) -> bool:
    calls = (node for node in ast.walk(code) if isinstance(node, ast.Call) and _is_import(node.func))
    return any(not (each.args and isinstance(each.args[0], ast.Constant)) for each in calls)


def _is_import(function: ast.expr) -> bool:
    return ast.unparse(function).endswith(("import_module", "__import__"))


def search(name: str, path: Sequence[str]) -> ModuleSpec | None:
    """Python's search of a path, with new finders: those that it keeps remember what a folder held."""
    namespace, portions = ModuleSpec(name, None), list[str]()
    namespace.submodule_search_locations = portions
    for entry in path:
        for hook in sys.path_hooks if isinstance(entry, str) else ():
            with suppress(ImportError):
                finder = hook(os.path.abspath(entry))
                getattr(finder, "invalidate_caches", bool)()  # even a new one remembers what a zip file held
                spec = finder.find_spec(name)
                if spec and spec.loader:
                    return spec
                portions += spec and spec.submodule_search_locations or ()
                break
    return namespace if portions else None


def is_library(spec: ModuleSpec) -> bool:
    """Whether this top-level module is Python's, this product's or an installed one."""
    places = spec.submodule_search_locations or ([spec.origin] if spec.has_location and spec.origin else [])
    return all(
        (spec.name in PRODUCT and place.parent.resolve() == _HOME)
        or (
            str(place.parent) in map(os.path.abspath, sys.path)
            and (
                str(place.parent) == _STANDARD
                or place.parent.name in ("site-packages", "dist-packages", "lib-dynload", "DLLs")
                or _is_recorded(Path(spec.origin or place), place.parent)
            )
        )
        for place in map(Path, places)
    )


def is_authors_file(file: str) -> bool:
    """For code that was not found by its name."""
    place = Path(os.path.abspath(file))
    if not is_authors(str(place)) or in_site_packages(str(place)) or place.resolve().is_relative_to(_HOME / "hoard"):
        return False
    folders = (Path(os.path.abspath(entry)) for entry in sys.path)
    return not any(_is_recorded(place, folder) for folder in folders if folder in place.parents)


def _is_recorded(place: Path, folder: Path) -> bool:
    """Whether a distribution in the folder lists this file, or one within it, as after `pip install --target`."""
    row = re.compile(f'\\n"?{re.escape(Path(os.path.relpath(place, folder)).as_posix())}[",/]')
    records = (each.read_text("utf-8", "replace") for each in folder.glob("*.dist-info/RECORD"))
    return any(row.search("\n" + text) for text in records)


def refuse_if_hidden(library: ModuleSpec) -> None:
    """A library is imported as usual, which must not give a file that lies beside the caller's script."""
    usual = search(library.name, sys.path) if library.has_location else None
    if usual and usual.origin and not is_library(usual):
        if getattr(sys.modules.get(library.name), "__file__", usual.origin) == usual.origin:
            raise BadInput(f"in your program, {usual.origin} hides the library {library.name}; rename that file")


def path_of_a_new_python() -> list[str]:
    """The caller's own entries, such as its script's folder, come before these."""
    given = [os.path.abspath(entry) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep) if entry]
    start = sys.path.index(_STANDARD) if _STANDARD in sys.path else 0
    return [entry for entry in given if entry in sys.path] + sys.path[start:]


def same_file(one: str | None, other: str | None) -> bool:
    return bool(one and other and os.path.realpath(one) == os.path.realpath(other))
