"""An algorithm given by name is the code that its author means. Here `step` returns the constant that it found."""

import importlib
import json
import os
import py_compile
import sys
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor, wait
from importlib.util import spec_from_file_location
from pathlib import Path
from textwrap import dedent
from types import ModuleType, SimpleNamespace

import pytest

import hoard
from hoard import BadInput
from hoard.watching import modules_read
from verify import catalogue, prove
from verify.cli import main
from verify.copies import same_strategy
from verify.loading import Loaded, load, loaded

STEP = "\ndef step(): return K\n"
USER = "from params import K" + STEP


@pytest.fixture(autouse=True)
def folder(workplace, monkeypatch):
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    return workplace


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(dedent(text))


def found(where):
    return load(f"{where}:step")()


def files(where):
    return [(Path(os.path.relpath(each.path)).as_posix(), each.in_memory) for each in loaded(f"{where}:step").files]


def imported(name, where="."):
    sys.path.insert(0, os.path.abspath(where))
    importlib.invalidate_caches()
    return importlib.import_module(name)


def test_a_built_in_has_no_files():
    from hoard.algorithms.focus import focus

    assert loaded("focus") == loaded("hoard.algorithms.focus:focus") == Loaded(focus, ())
    assert catalogue.load is load


IMPORTS = [
    USER,
    "import params\nK = params.K" + STEP,
    "from params import *" + STEP,
    "import importlib\nK = importlib.import_module('params').K" + STEP,
    "import importlib.util\nK = importlib.__import__('params').K" + STEP,
    "import importlib, params\nparams.K = 0\nimportlib.reload(params)\nK = params.K" + STEP,
    "K = __import__('params').K" + STEP,
    "import sys, params\nK = sys.modules['params'].K" + STEP,
    "def step():\n    import params\n    return params.K",
    "def step():\n    from importlib import import_module\n    return import_module('params').K",
]


@pytest.mark.parametrize("text", IMPORTS)
def test_each_folder_has_its_own_helper(text):
    write({"params.py": "K = 0", "a/params.py": "K = 1", "b/params.py": "K = 2", "a/alg.py": text, "b/alg.py": text})
    mine = imported("params")
    first, second = load("a/alg.py:step"), load("b/alg.py:step")
    assert (first(), second(), mine.K) == (1, 2, 0) and sys.modules["params"] is mine


@pytest.mark.parametrize("where", ["alg.py", "alg"])
def test_an_edit_that_bytecode_hides(where):
    write({"params.py": "K = 1", "alg.py": USER})
    assert found(where) == 1 and not list(Path().rglob("*.pyc"))
    py_compile.compile("params.py")
    stamp = os.stat("params.py")
    write({"params.py": "K = 2"})
    os.utime("params.py", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert found(where) == 2


@pytest.mark.parametrize(
    "text",
    [
        "from importlib import resources\nK = int((resources.files('data') / 'k.txt').read_text())",
        "import importlib.resources\nK = int(importlib.resources.files('data').joinpath('k.txt').read_text())",
        "from importlib.resources import files\nK = int((files('data') / 'k.txt').read_text())",
        "import pkgutil\nK = int(pkgutil.get_data('data', 'k.txt'))",
        "import runpy\nK = runpy.run_module('data.params')['K']",
        "from importlib import util\nspec = util.find_spec('data.params')\n"
        "spec.loader.exec_module(module := util.module_from_spec(spec))\nK = module.K",
    ],
)
def test_a_helper_that_is_looked_up_by_name_is_not_the_callers(text):
    for place, k in ("mine", "1"), ("callers", "2"):
        write({f"{place}/data/__init__.py": "", f"{place}/data/k.txt": k, f"{place}/data/params.py": f"K = {k}"})
    write({"mine/alg.py": text + STEP})
    assert found("mine/alg.py") == 1
    imported("data.params", "callers")
    assert found("mine/alg.py") == 1


EXECUTED = "\nspec.loader.exec_module(module := util.module_from_spec(spec))\nstep = module.step"
RUN_APART = [
    "from importlib import util\nspec = util.find_spec('rule')" + EXECUTED,
    "from importlib import util\nspec = util.spec_from_file_location('rule', 'mine/rule.py')" + EXECUTED,
    "import runpy\nstep = runpy.run_module('rule')['step']",
    "import runpy\nstep = runpy.run_path('mine/rule.py')['step']",
]


@pytest.mark.parametrize("rule", [USER, "def step():\n    import params\n    return params.K"])
@pytest.mark.parametrize("text", RUN_APART)
def test_code_that_the_file_runs_itself_gets_the_files_helpers(text, rule):
    write({"params.py": "K = 0", "mine/params.py": "K = 1", "mine/rule.py": rule, "mine/alg.py": text})
    imported("params")
    assert found("mine/alg.py") == 1
    assert "rule.py" in [Path(each.path).name for each in loaded("mine/alg.py:step").files]


@pytest.mark.parametrize("text", RUN_APART)
def test_code_that_the_file_runs_itself_is_not_taken_from_bytecode(text):
    write({"mine/rule.py": "K = 1" + STEP, "mine/alg.py": text})
    py_compile.compile("mine/rule.py")
    stamp = os.stat("mine/rule.py")
    write({"mine/rule.py": "K = 2" + STEP})
    os.utime("mine/rule.py", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    assert found("mine/alg.py") == 2


@pytest.mark.parametrize(
    "text",
    [
        "import pkgutil\nK = pkgutil.resolve_name('params:K')",
        "import builtins\nK = builtins.__import__('params').K",
        "import pydoc\nK = pydoc.locate('params.K')",
    ],
)
def test_the_callers_module_in_place_of_a_helper_is_refused_however_it_came(text):
    write({"params.py": "K = 0", "mine/params.py": "K = 1", "mine/alg.py": text + STEP})
    assert found("mine/alg.py") == 1
    callers = imported("params")
    with pytest.raises(BadInput, match="got your program's module params"):
        found("mine/alg.py")
    assert type(callers) is ModuleType and sys.modules["params"] is callers


def test_a_folder_that_a_library_puts_in_front_is_searched_first():
    text = "import os\nos.sys.path.insert(0, 'mine/tuned')\n" + USER
    write({"mine/params.py": "K = 1", "mine/tuned/params.py": "K = 2", "mine/alg.py": text})
    assert found("mine/alg.py") == found("mine/alg.py") == 2


def test_a_site_folder_brings_its_path_files():
    write({"lib/more.pth": "# folders\n../tuned\n", "tuned/params.py": "K = 1"})
    write({"mine/alg.py": "import site\nsite.addsitedir('lib')\n" + USER})
    assert found("mine/alg.py") == 1


def test_a_file_that_changes_the_working_folder_does_not_change_the_next_name():
    text = "import os, sys\nos.chdir('mine')\nsys.path.insert(0, 'sub')\ndef step(): return __import__('params').K"
    write({"mine/alg.py": text, "mine/sub/params.py": "K = 1", "alg.py": "K = 2" + STEP})
    assert (found("mine/alg.py"), found("alg.py")) == (1, 2)


def test_a_file_of_the_callers_does_not_pass_for_a_library(monkeypatch):
    write({"callers/colorsys.py": "ONE_THIRD = 2", "mine/alg.py": "from colorsys import ONE_THIRD as K" + STEP})
    monkeypatch.delitem(sys.modules, "colorsys", raising=False)
    sys.path.insert(0, os.path.abspath("callers"))
    with pytest.raises(BadInput, match="hides the library colorsys"):
        found("mine/alg.py")


def test_data_in_a_folder_that_is_no_package():
    text = "from importlib.resources import files\nK = (files('data') / 'k.txt').read_text()"
    write({"mine/data/k.txt": "1", "mine/alg.py": text + STEP})
    assert found("mine/alg.py") == "1"


def test_looking_up_a_library_or_a_missing_name_is_as_usual():
    write({"alg.py": "from importlib.util import find_spec\nK = find_spec('json').name, find_spec('nowhere')" + STEP})
    assert found("alg.py") == ("json", None)


def test_a_helper_that_reads_data_reads_it_again():
    write({"params.py": "from pathlib import Path\nK = Path('k').read_text()", "alg.py": USER, "k": "1"})
    assert found("alg.py") == "1"
    write({"k": "2"})
    assert found("alg.py") == "2"


def test_a_helper_created_and_deleted_while_the_folder_keeps_its_date():
    write({"a/alg.py": USER, "elsewhere/params.py": "K = 0"})
    imported("params", "elsewhere")
    del sys.path[0]
    for exists in (False, True, False):
        write({"a/params.py": "K = 1"}) if exists else Path("a/params.py").unlink(missing_ok=True)
        os.utime("a", (0, 0))
        if exists:
            assert found("a/alg.py") == 1
        else:
            with pytest.raises(BadInput, match=r"alg.py, line 1: ModuleNotFoundError: No module named 'params'"):
                found("a/alg.py")


@pytest.mark.parametrize("name", ["models", "verify", "tests", "random", "fractions", "pytest"])
def test_a_helper_named_like_a_module_in_use(name):
    before = sys.modules.get(name)
    write({f"a/{name}.py": "K = 1", "a/alg.py": f"from {name} import K" + STEP})
    assert found("a/alg.py") == 1 and sys.modules.get(name) is before


@pytest.mark.parametrize("name", ["hoard", "os", "time", "encodings"])
def test_modules_that_no_helper_hides(name):
    write({f"a/{name}.py": "", "a/alg.py": f"import {name} as K" + STEP})
    assert found("a/alg.py") is sys.modules[name]


def test_libraries_are_shared_and_not_listed():
    write({"alg.py": "import numpy.linalg, json, models\nfrom os import path\nK = numpy, json, models, path" + STEP})
    assert found("alg.py") == (sys.modules["numpy"], sys.modules["json"], sys.modules["models"], os.path)
    assert files("alg.py") == [("alg.py", False)]


@pytest.mark.parametrize("place", ["site-packages", "target"])
def test_a_library_does_not_get_the_authors_helper(place):
    write({f"{place}/big.py": "from small import K", f"{place}/small.py": "K = 0"})
    write({"target/big-1.dist-info/RECORD": "big.py,,", "target/other_name-1.dist-info/RECORD": "small.py,,"})
    write({"a/small.py": "K = 1", "a/alg.py": "import big, small\nK = big.K, small.K" + STEP})
    sys.path.append(os.path.abspath(place))
    assert found("a/alg.py") == (0, 1) and sys.modules["big"].K == 0


@pytest.mark.parametrize("helper", ["params.py", "params/__init__.py"])
@pytest.mark.parametrize("record", ["params_tools-1.dist-info/RECORD", "params-1.dist-info/RECORD"])
def test_a_helper_beside_a_distribution_that_does_not_list_it(helper, record, folder):
    write({helper: "K = 1", "alg.py": USER, record: "params_tools.py,,\n\nparams.pyi,,\nparams/other.py,,"})
    sys.path.append(str(folder))
    assert files("alg.py") == [("alg.py", False), (helper, False)] and "params" not in sys.modules


def test_an_installed_module_that_is_named_is_the_authors():
    write({"site-packages/alg.py": "K = 1" + STEP})
    sys.path.append(os.path.abspath("site-packages"))
    assert files("alg") == [("site-packages/alg.py", False)] and "alg" not in sys.modules


def test_the_order_of_the_search(monkeypatch, folder):
    write({"params.py": "K = 0", "a/alg.py": USER})
    sys.path[:0] = [str(folder), str(folder / "given")]
    monkeypatch.setenv("PYTHONPATH", str(folder / "given"))
    assert found("a/alg.py") == 0
    write({"given/params.py": "K = 1"})
    assert found("a/alg.py") == 1
    write({"a/params.py": "K = 2"})
    assert found("a/alg.py") == 2


def test_an_editable_install_with_a_finder(monkeypatch, folder):
    def find_spec(name, path=None, target=None):
        return spec_from_file_location(name, folder / "src/params.py") if name == "params" else None

    monkeypatch.setattr(sys, "meta_path", [*sys.meta_path, SimpleNamespace(find_spec=find_spec)])
    for value in (1, 2):
        write({"a/alg.py": USER, "src/params.py": f"K = {value}"})
        assert found("a/alg.py") == value


@pytest.mark.parametrize(
    "edit",
    [
        "sys.path.insert(0, 'lib')",
        "sys.path.append(sys.path[0] + '/../lib')",
        "sys.path = ['lib', *sys.path]",
        "site.addsitedir('lib')",
        "sys.path.append('lib.zip')",
    ],
)
def test_a_file_edits_its_own_path_only(edit):
    write({"params.py": "K = 0", "lib/params.py": "K = 1", "a/alg.py": f"import site, sys\n{edit}\n{USER}"})
    with zipfile.ZipFile("lib.zip", "w") as archive:
        archive.write("lib/params.py", "params.py")
    imported("params")
    before = list(sys.path), list(sys.meta_path)
    assert found("a/alg.py") == 1 and (sys.path, sys.meta_path) == before


def test_a_link_has_the_helpers_of_its_target(folder):
    write({"params.py": "K = 0", "a/params.py": "K = 1", "a/alg.py": USER + "FILE = lambda: __file__"})
    os.symlink("a/alg.py", "link.py")
    assert found("link.py") == 1 and load("link.py:FILE")() == str(folder / "link.py")


@pytest.mark.parametrize("where", ["src/lab/sub/alg.py", "lab.sub.alg"])
@pytest.mark.parametrize("marked", [["lab", "lab/sub"], ["lab"], []], ids=["regular", "mixed", "namespace"])
@pytest.mark.parametrize(
    "text",
    [
        "from ..params import K",
        "from .. import params\nK = params.K",
        "from . import near\nK = near.K",
        "import lab.params\nK = lab.params.K",
        "import lab.sub.near as near\nK = near.K",
        "from . import near\nfrom importlib import import_module\nK = import_module('..params', __package__).K",
    ],
)
def test_packages(where, marked, text):
    write({f"src/{name}/__init__.py": "" for name in marked})
    write({"src/lab/sub/near.py": "from ..params import K", "src/lab/sub/alg.py": text + STEP})
    if len(marked) < 2 or where == "lab.sub.alg":
        sys.path.append(os.path.abspath("src"))
    for value in (1, 2):
        write({"src/lab/params.py": f"K = {value}"})
        assert found(where) == value and "lab" not in sys.modules


@pytest.mark.parametrize("package", ["lab", "v1.2", "hoard"])
@pytest.mark.parametrize("file", ["alg.py", "alg.v2.py", "__init__.py"])
def test_a_file_gets_its_own_package(package, file):
    write({"other/lab/__init__.py": "", "other/lab/params.py": "K = 0"})
    imported("lab.params", "other")
    write({f"{package}/__init__.py": "", f"{package}/params.py": "K = 1"})
    write({f"{package}/{file}": "from .params import K\nimport hoard\nK = K, hoard" + STEP})
    assert found(f"{package}/{file}") == (1, hoard)


def test_a_plain_import_inside_a_package():
    write({"lab/__init__.py": "", "params.py": "K = 0", "lab/params.py": "K = 1", "lab/script.py": USER})
    write({"lab/module.py": "from . import params\n" + USER, "lab/lab.py": "from lab.params import K" + STEP})
    assert [found(f"lab/{name}.py") for name in ("script", "module", "lab")] == [1, 0, 1]


def test_circular_imports():
    write({"alg.py": "import a\nK = a.b.a is a" + STEP, "a.py": "import b", "b.py": "import a"})
    write({"lab/__init__.py": "", "lab/alg.py": "J = 1\nfrom .b import K" + STEP})
    write({"lab/b.py": "from . import alg\nK = alg.J"})
    assert found("alg.py") is True and found("lab/alg.py") == 1
    imported("lab")
    assert found("lab/alg.py") == 1


def test_the_named_file_is_fresh_for_its_siblings_too():
    write({"lab/__init__.py": "", "lab/alg.py": "J = 1", "lab/b.py": "from . import alg\nK = alg.J"})
    imported("lab.alg")
    write({"lab/alg.py": "J = 2\nfrom .b import K" + STEP})
    assert found("lab/alg.py") == 2


def test_a_package_that_rebinds_the_name_of_its_module():
    write({"lab/__init__.py": "from .K import K", "lab/K.py": "K = 1"})
    write({"lab/alg.py": "import lab.K\nfrom . import K" + STEP})
    assert found("lab/alg.py") == imported("lab").K == found("lab/alg.py") == 1


def test_a_helper_without_source():
    write({"source.txt": "from more import K", "more.py": "K = 1", "alg.py": USER})
    py_compile.compile("source.txt", "params.pyc")
    assert found("alg.py") == 1


def test_a_submodule_that_a_library_imports_is_not_left_behind():
    write({"lab/__init__.py": "", "alg.py": "import pkgutil\nK = pkgutil.resolve_name('lab.params:K')" + STEP})
    lab = imported("lab")
    for value in (1, 2):
        write({"lab/params.py": f"K = {value}"})
        assert found("alg.py") == value and not hasattr(lab, "params")


def test_an_import_that_failed_fails_again():
    write({"params.py": "K = 1\nraise ImportError", "alg.py": "try: import params\nexcept ImportError: pass\n" + USER})
    with pytest.raises(BadInput, match="params.py, line 2"):
        found("alg.py")


def test_the_callers_module_is_used_as_it_stands():
    write({"params.py": "K = 1", "alg.py": USER})
    assert files("alg.py") == files("alg") == [("alg.py", False), ("params.py", False)]
    imported("alg").K, sys.modules["params"].K = 2, 3
    assert (found("alg"), found("alg.py")) == (2, 3)
    assert files("alg") == [("alg.py", True), ("params.py", True)]
    assert files("alg.py") == [("alg.py", False), ("params.py", True)]


def test_the_callers_package_is_not_changed():
    write({"lab/__init__.py": "", "lab/params.py": "K = 1", "lab/more.py": "K = 10"})
    write({"lab/alg.py": "from . import params, more\nK = params.K + more.K" + STEP})
    imported("lab.params").K = 2
    assert found("lab/alg.py") == 12 and not hasattr(sys.modules["lab"], "more") and "lab.more" not in sys.modules
    assert [name for name, in_memory in files("lab/alg.py") if in_memory] == ["lab/__init__.py", "lab/params.py"]
    imported("lab.alg").K = 0
    assert (found("lab/alg.py"), found("lab.alg")) == (12, 0)


def test_a_module_that_the_caller_made(monkeypatch):
    monkeypatch.setitem(sys.modules, "made", module := ModuleType("made"))
    module.step = lambda: 1
    assert found("made") == 1
    write({"elsewhere/alg.py": "K = 2" + STEP})
    imported("alg", "elsewhere")
    del sys.path[0]
    assert found("alg") == 2 and files("alg") == [("elsewhere/alg.py", True)]


@pytest.mark.parametrize(
    "text",
    [
        "import pickle\nK = pickle.loads(b'cparams\\nK\\n.')",
        "import pkgutil\nK = pkgutil.resolve_name('params:K')",
        "import runpy\nK = runpy.run_path('user.py')['K']",
    ],
)
def test_a_helper_that_a_library_imports_is_not_left_behind(text, folder):
    sys.path.append(str(folder))
    for value in (1, 2):
        write({"params.py": f"K = {value}", "user.py": USER, "alg.py": text + STEP})
        assert found("alg.py") == value and "params" not in sys.modules


CLASSES = """
    from __future__ import annotations
    import dataclasses, enum, pickle, sys, typing
    class Mood(enum.Enum):
        CALM = 1
    @dataclasses.dataclass(frozen=True)
    class Knob:
        mood: Mood
        shared: typing.ClassVar[int] = 1
    class Pair(typing.NamedTuple):
        knob: Knob
    K = Pair(Knob(Mood.CALM))
    def step():
        return typing.get_type_hints(Knob)["mood"] is Mood and pickle.loads(pickle.dumps(K)) == K
    if __name__ == "__main__":
        sys.exit("run as a program")
"""


def test_classes_find_their_module():
    write({"params.py": CLASSES, "alg.py": "from params import step"})
    assert found("params.py") is found("alg.py") is True


def test_a_module_made_by_hand():
    text = """
        import importlib.util, sys
        spec = importlib.util.spec_from_file_location("by_hand", "params.py")
        sys.modules["by_hand"] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        from by_hand import K
        def step(): return K.knob.shared
    """
    write({"params.py": CLASSES, "alg.py": text})
    assert found("alg.py") == 1 and "by_hand" not in sys.modules


@pytest.mark.parametrize("data", ["K = 'é'".encode("utf-8-sig"), "# coding: latin-1\nK = 'é'".encode("latin-1")])
def test_encodings(data):
    Path("params.py").write_bytes(data)
    Path("alg.py").write_bytes(data + b"\nimport params\ndef step(): return K + params.K")
    assert found("alg.py") == "éé"


@pytest.mark.parametrize(
    ("helper", "message"),
    [
        ("\nK = (", r"params.py, line 2: "),
        ("\nK = 1 / 0", r"params.py, line 2: ZeroDivisionError"),
        ("raise SystemExit(3)", r"params.py, line 1: SystemExit: 3"),
        ("J = 1", r"^alg.py, line 1: ImportError: cannot import name 'K' from 'params'"),
        ("from . import x", r"params.py, line 1: ImportError"),
    ],
)
def test_errors_name_the_line(helper, message):
    write({"params.py": helper, "alg.py": USER})
    with pytest.raises(BadInput, match=message):
        load("alg.py:step")


def test_loads_in_threads(capsys):
    for k in range(4):
        write({f"{k}/params.py": f"print('noise')\nK = {k}", f"{k}/alg.py": USER})
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(found, [f"{k % 4}/alg.py" for k in range(40)])) == [k % 4 for k in range(40)]
    assert capsys.readouterr().out == ""


def test_another_thread_sees_nothing_of_a_load(monkeypatch):
    monkeypatch.setitem(sys.modules, "gate", gate := ModuleType("gate"))
    gate.meet = threading.Barrier(2, timeout=600).wait
    write({"params.py": "K = 0", "a/params.py": "K = 1", "a/alg.py": USER + "import gate\ngate.meet()\ngate.meet()"})
    with ThreadPoolExecutor(1) as pool:
        result = pool.submit(found, "a/alg.py")
        gate.meet()
        mine = imported("params")
        gate.meet()
    assert (result.result(), mine.K) == (1, 0) and sys.modules["params"] is mine


@pytest.fixture
def meanwhile(monkeypatch):
    """`gate.start()` runs `gate.work` in another thread, and gives it a chance to overtake, which it must not."""
    monkeypatch.setitem(sys.modules, "gate", gate := ModuleType("gate"))
    with ThreadPoolExecutor(1) as pool:
        gate.results = []
        gate.start = lambda: gate.results.append(pool.submit(gate.work)) or wait(gate.results, 0.1)
        yield gate


def test_a_late_import_waits_for_the_whole_helper(meanwhile):
    write({"params.py": "K = 0\nimport gate\ngate.start()\nK = 1", "alg.py": IMPORTS[-1]})
    meanwhile.work = load("alg.py:step")
    assert meanwhile.work() == meanwhile.results[0].result() == 1


IN_A_THREAD = """
import threading
def work():
    global K
    {}
thread = threading.Thread(target=work, daemon=True)
thread.start()
thread.join(60)
"""


@pytest.mark.parametrize(("helper", "other"), [("helper", "params"), ("helper/__init__", "helper/params")])
def test_a_helper_may_wait_for_a_thread_that_imports_another(helper, other):
    write({f"{helper}.py": IN_A_THREAD.format(f"from {other.replace('/', '.')} import K"), f"{other}.py": "K = 1"})
    write({"alg.py": "from helper import K" + STEP})
    assert found("alg.py") == 1


def test_two_threads_may_import_helpers_that_import_each_other():
    write({"gate.py": "import threading\nmeet = threading.Barrier(2, timeout=60).wait"})
    write({f"{one}.py": f"import gate\ngate.meet()\nimport {other}\nK = 1" for one, other in ("ab", "ba")})
    start = "import threading\nthreading.Thread(target=__import__, args=['a'], daemon=True).start()"
    write({"alg.py": start + IN_A_THREAD.format("from b import K") + STEP})
    assert found("alg.py") == 1


BY_LIBRARY = "import pkgutil\nK = pkgutil.resolve_name('params:K')" + STEP


def test_a_lent_helper_does_not_reach_another_thread(meanwhile):
    write({"a/params.py": "K = 1", "a/alg.py": BY_LIBRARY + "import gate\ngate.start()"})
    write({"b/params.py": "K = 2", "b/alg.py": BY_LIBRARY})
    meanwhile.work = lambda: found("b/alg.py")
    assert (found("a/alg.py"), meanwhile.results[0].result()) == (1, 2)


PICKLED = "import pickle\nK = pool.submit(pickle.loads, b'cparams\\nK\\n.').result()" + STEP
OWN_POOL = "from concurrent.futures import ThreadPoolExecutor\npool = ThreadPoolExecutor(1)\n{}\npool.shutdown()"


@pytest.mark.parametrize(
    "text",
    [
        OWN_POOL.format(PICKLED),
        OWN_POOL.format("import pydoc\nK = pool.submit(pydoc.importfile, 'params.py').result().K" + STEP),
        "import pydoc\nK = pydoc.importfile('params.py').K" + STEP,
        "import pkgutil\nfrom importlib import util\nspec = pkgutil.get_importer('.').find_spec('params')\n"
        "spec.loader.exec_module(module := util.module_from_spec(spec))\nK = module.K" + STEP,
        "from importlib.machinery import SourceFileLoader\nclass Own(SourceFileLoader): pass\n"
        "exec(Own('params', 'params.py').get_code('params'))" + STEP,
    ],
)
def test_a_helper_that_python_itself_would_load_is_fresh_and_listed(text, monkeypatch):
    monkeypatch.setattr(sys, "path_importer_cache", {})
    write({"params.py": "K = 1", "alg.py": text})
    py_compile.compile("params.py", invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    start = threading.Thread.start
    for value in (2, 3):
        write({"params.py": f"K = {value}"})
        assert found("alg.py") == value and files("alg.py") == [("alg.py", False), ("params.py", False)]
        assert "params" not in sys.modules
    assert threading.Thread.start is start and "get_code" not in vars(importlib.machinery.SourceFileLoader)


def test_a_file_that_a_library_runs_gets_the_files_helpers():
    write({"params.py": "K = 0", "mine/params.py": "K = 1", "mine/rule.py": IMPORTS[-2]})
    write({"mine/alg.py": "import pydoc\nstep = pydoc.importfile('mine/rule.py').step"})
    imported("params")
    assert found("mine/alg.py") == 1


def test_a_file_that_a_library_runs_does_not_replace_the_callers_module():
    write({"params.py": "K = 0", "plug/params.py": "K = 1"})
    write({"alg.py": "import pydoc\nK = pydoc.importfile('plug/params.py').K" + STEP})
    callers = imported("params")
    assert found("alg.py") == 1 and sys.modules["params"] is callers


def test_a_module_of_the_callers_that_a_worker_takes_is_listed_or_refused():
    text = OWN_POOL.format(PICKLED)
    write({"params.py": "K = 0", "alg.py": text, "b/params.py": "K = 1", "b/alg.py": text})
    imported("params")
    assert files("alg.py") == [("alg.py", False), ("params.py", True)]
    with pytest.raises(BadInput, match="got your program's module params"):
        found("b/alg.py")


def test_a_helper_that_an_older_thread_imports_is_listed_as_in_memory(monkeypatch, folder):
    monkeypatch.setitem(sys.modules, "gate", gate := ModuleType("gate"))
    write({"params.py": "K = 1", "alg.py": "from gate import pool\n" + PICKLED})
    sys.path.append(str(folder))
    with ThreadPoolExecutor(1) as gate.pool:
        gate.pool.submit(int).result()
        assert files("alg.py") == files("alg.py") == [("alg.py", False), ("params.py", True)]


def test_a_lent_helper_is_not_the_callers_in_a_nested_load():
    inner = "import params\nparams.K = 2\nfrom verify.loading import load\nstep = load('inner.py:step')"
    write({"params.py": "K = 1", "inner.py": USER, "alg.py": BY_LIBRARY + inner})
    assert found("alg.py") == 1


def test_a_helper_is_not_lent_in_place_of_this_product(monkeypatch, folder):
    write({"models.py": "", "alg.py": "import pkgutil\nK = pkgutil.resolve_name('models').__name__" + STEP})
    monkeypatch.delitem(sys.modules, "models", raising=False)
    sys.path.insert(0, str(folder))
    assert found("alg.py") == "models"


def test_a_file_among_libraries_keeps_its_helpers():
    write({"site-packages/params.py": "K = 1", "site-packages/alg.py": USER})
    assert found("site-packages/alg.py") == 1
    write({"site-packages/lab/__init__.py": "K = 2", "site-packages/lab/alg.py": "from . import K" + STEP})
    sys.path.append(os.path.abspath("site-packages"))
    assert found("site-packages/lab/alg.py") == 2 and "lab" not in sys.modules


def test_a_script_gets_its_own_package_unless_a_sibling_has_that_name(monkeypatch, folder):
    write({"old/lab/__init__.py": "K = 0", "lab/__init__.py": "K = 1", "lab/alg.py": "from lab import K" + STEP})
    monkeypatch.setenv("PYTHONPATH", str(folder / "old"))
    sys.path.insert(0, str(folder / "old"))
    assert found("lab/alg.py") == 1
    write({"lab/lab.py": "K = 2"})
    assert found("lab/alg.py") == 2


def test_a_missing_import_in_a_submodule_is_named():
    write({"lab/params.py": "import nowhere", "lab/alg.py": "from . import params"})
    with pytest.raises(BadInput, match="params.py, line 1: ModuleNotFoundError: No module named 'nowhere'"):
        found("lab/alg.py")


SHARED = (
    dedent(CLASSES)
    + """
from fractions import Fraction
from functools import partial
from hoard import remembers
TABLE = {"k": Fraction(1, 2)}
def plain(held, item, k=1): return [TABLE[key] for key in "k"]
def closure(k): return lambda held, item: k
def late(held, item): import other
half, third, bound = closure(Fraction(1, 2)), closure(Fraction(1, 3)), partial(plain, k=2)
remembering = remembers(K)(plain)
"""
)


@pytest.mark.parametrize("name", ["plain", "half", "bound", "remembering"])
def test_a_shared_strategy_is_recognised(name):
    write({"shared.py": SHARED, "a.py": "from shared import *", "b.py": "from shared import *"})
    assert same_strategy(load(f"a.py:{name}"), load(f"b.py:{name}"))


def test_strategies_that_may_differ_are_kept_apart():
    write({"shared.py": SHARED, "a.py": "from shared import *", "b.py": "from shared import *\nTABLE['k'] = 1"})
    for first, second in [("plain", "plain"), ("half", "third"), ("plain", "bound"), ("late", "late")]:
        assert not same_strategy(load(f"a.py:{first}"), load(f"b.py:{second}"))


SWITCH = """
    from hoard import fill
    from params import K
    def step(held, item):
        print("thinking")
        return fill(item) if item.cumulative_value > K * held.value else held
"""


def test_verdicts_and_runs_follow_the_helper(capsys):
    write({"a/params.py": "K = 1", "b/params.py": "K = 9", "a/alg.py": SWITCH, "b/alg.py": SWITCH})
    assert [prove(f"{each}/alg.py:step", 2, length=2).verdict for each in "ab"] == ["proved", "refuted"]
    assert main(["run", "a/alg.py:step", "b/alg.py:step", "--items", "1:1, 1:2", "--json"]) == 0
    printed = capsys.readouterr()
    assert [each["gain"] for each in json.loads(printed.out)["algorithms"]] == ["2", "1"] and "thinking" in printed.err


def test_a_proof_takes_a_module_that_a_load_is_watching():
    move = "hoard.fill(item) if item.cumulative_value > params.K * held.value else held"
    write({"params.py": "K = 1", "rule.py": f"import hoard, params\ndef step(held, item): return {move}"})
    step = imported("rule").step
    with modules_read() as read:
        assert prove(step, 2, length=2).verdict == "proved"
        assert sys.modules["params"].K == 1 and sys.modules["params"] in read


def test_a_namesake_in_sys_modules_does_not_pass_for_the_helper():
    look_up = "import importlib, sys\nK = (sys.modules.get('params') or importlib.import_module('params')).K"
    listing = "\nassert all(sys.modules[name] for name in sys.modules.copy() if 'params' in name)"
    write({"params.py": "K = 1", "b/params.py": "K = 9", "b/alg.py": look_up + listing + STEP})
    assert imported("params").K == 1 and found("b/alg.py") == 9


def test_a_helper_that_imports_the_file_back_reads_it_from_disk():
    step = """
        from hoard import fill
        K = {}
        def step(held, item):
            import back
            return fill(item) if item.cumulative_value > back.K * held.value else held
    """
    write({"mine/back.py": "from rule import K", "mine/rule.py": step.format(1)})
    sys.path.insert(0, "mine")
    assert importlib.import_module("rule").K == 1
    write({"mine/rule.py": step.format(9)})
    verdict = prove("mine/rule.py:step", 2, length=2)
    assert verdict.verdict == "refuted"
    assert [(Path(each.path).name, each.in_memory) for each in verdict.files] == [
        ("back.py", False),
        ("rule.py", False),
    ]


FACTORED = """
from hoard import fill
def step(held, item):
    return fill(item) if item.cumulative_value > {} * held.value else held
"""


@pytest.mark.parametrize(("change", "factor"), [("box.configure(9)", "box.K"), ("box.K = 9", "box.factor()")])
def test_a_package_of_the_callers_is_one_with_the_loads(change, factor):
    package = "K = 1\ndef factor(): return K\ndef configure(k):\n    global K\n    K = k"
    write({"box/__init__.py": package, "box/part.py": ""})
    write({"alg.py": f"import box, box.part\n{change}\nassert {factor} == 9" + FACTORED.format(factor)})
    box = imported("box")
    assert prove("alg.py:step", 2, length=2).verdict == "refuted"
    assert box.K == 9 and not hasattr(box, "part")


LATE_HELPER = {"params.py": "K = 1", "late.py": "def factor():\n    import params\n    return params.K"}


def test_a_second_copy_of_a_helper_is_refused(monkeypatch):
    write(LATE_HELPER | {"alg.py": "import late, params\nparams.K = 9" + FACTORED.format("late.factor()")})
    monkeypatch.syspath_prepend(".")
    importlib.import_module("late")
    with pytest.raises(BadInput, match="params.py was loaded twice"):
        prove("alg.py:step", 2, length=2)
    importlib.import_module("params")
    assert prove("alg.py:step", 2, length=2).verdict == "refuted"


def test_a_helper_that_only_the_prover_imported_is_read_again(monkeypatch):
    write(LATE_HELPER | {"alg.py": "import late" + FACTORED.format("late.factor()")})
    monkeypatch.syspath_prepend(".")
    importlib.import_module("late")
    assert prove("alg.py:step", 2, length=2).verdict == "proved" and "params" not in sys.modules
    write({"params.py": "K = 99"})
    assert prove("alg.py:step", 2, length=2).verdict == "refuted"


def test_a_reload_that_the_callers_helper_would_miss_is_refused(monkeypatch):
    write({"params.py": "K = 1", "early.py": "import params\ndef factor(): return params.K"})
    write({"alg.py": "import importlib, early, params\nimportlib.reload(params)" + FACTORED.format("early.factor()")})
    monkeypatch.syspath_prepend(".")
    importlib.import_module("early")
    write({"params.py": "K = 99"})
    with pytest.raises(BadInput, match="params.py was loaded twice"):
        prove("alg.py:step", 2, length=2)


def test_a_helper_may_add_to_the_builtins(monkeypatch):
    monkeypatch.setattr("builtins.K", 1, raising=False)
    write({"params.py": "import builtins; builtins.K = 9", "a.py": "import params" + STEP})
    assert found("a.py") == 9


def test_libraries_see_what_a_file_assigns_to_sys_and_the_caller_does_not():
    before = sys.argv, sys.stdout
    source = """
        import argparse, io, sys
        sys.argv, sys.stdout, sys.novel = ["a.py", "9"], io.StringIO(), 1
        parser = argparse.ArgumentParser(); parser.add_argument("factor")
        print(parser.parse_args().factor, "argv" in vars(sys))
        def step(): return sys.stdout.getvalue()
    """
    write({"a.py": source})
    assert found("a.py") == "9 True\n"
    assert (sys.argv, sys.stdout) == before and not hasattr(sys, "novel")


@pytest.mark.parametrize(
    "source",
    [
        """
        import importlib.util, sys
        class Finder:
            def find_spec(self, name, path=None, target=None):
                return importlib.util.spec_from_file_location(name, "other.py") if name == "params" else None
        sys.meta_path.insert(0, finder := Finder())
        from params import K
        sys.meta_path.remove(finder)
        """,
        """
        import types, unittest.mock
        with unittest.mock.patch.dict("sys.modules", params=types.SimpleNamespace(K=9)):
            from params import K
        """,
    ],
)
def test_a_file_may_override_an_import(source):
    write({"params.py": "K = 1", "other.py": "K = 9", "a.py": dedent(source) + STEP})
    assert found("a.py") == 9


def test_a_helper_in_a_zip_file_is_read_anew():
    write({"a.py": "import sys; sys.path.insert(0, 'lib.zip')\n" + USER})
    for source, value in [("K = 1\n", 1), ("K = 1\nK *= 9\n", 9)]:
        with zipfile.ZipFile("lib.zip", "w") as archive:
            archive.writestr("params.py", source)
        assert found("a.py") == value


def test_a_helper_does_not_stay_in_the_real_table_of_modules():
    cached = "import os\nif 'params' not in os.sys.modules:\n import params; os.sys.modules['params'] = params\n"
    write({"a.py": cached + "K = os.sys.modules['params'].K" + STEP})
    for value in (1, 9):
        write({"params.py": f"K = {value}"})
        assert found("a.py") == value
