"""No verdict rests on two versions of a file. The ratio 2 is true for the factor 1 and false for 9."""

import importlib
import os
import py_compile
import sys
from pathlib import Path

import pytest

from hoard import BadInput
from verify import prove
from verify.loading import load
from verify.mixing import mix

STEP = """
from hoard import fill
def step(held, item):
    return fill(item) if item.cumulative_value > {} * held.value else held
"""


@pytest.fixture(autouse=True)
def folder(workplace, monkeypatch):
    monkeypatch.setattr(sys, "path", [str(workplace), *filter(None, sys.path)])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)
    importlib.invalidate_caches()


def verdict(name="main.py:step"):
    return prove(name, 2, length=2).verdict


MAIN = """
import dataclasses, enum, functools, logging, threading
K = {0}
log, lock = logging.getLogger(__name__), threading.Lock()
def rule(): return {0}
def reads(): return K
def default(k={0}): return k
def late():
    import helper
    return K
closed = (lambda k: lambda: k)({0})
@dataclasses.dataclass(frozen=True)
class Knob:
    k: int = {0}
class Level(enum.IntEnum):
    USED = {0}
knob = Knob()
def step(held, item):
    import helper
    from hoard import fill
    return fill(item) if item.cumulative_value > helper.factor() * held.value else held
"""
HELPERS = [
    "import main\ndef factor(): return main.K",
    "from main import K, log, lock\nlog.debug(lock)\ndef factor(log=log, lock=lock): return K",
    "from main import K as J\ndef factor(): return J",
    "from main import *\ndef factor(): return K",
    "import main\nJ = main.K + 0\nL = J\ndef factor(): return L",
    "import main\nTABLE = {}\nTABLE['k'] = main.K\ndef factor(): return TABLE['k']",
    "import main\nTABLE = []\nTABLE.append(main.K)\ndef factor(): return TABLE[0]",
    "import main\ndef factor():\n    from main import K\n    return K",
    "import importlib\nK = importlib.import_module('main').K\ndef factor(): return K",
    "import main\ndef setup():\n    global J\n    J = main.K\nsetup()\ndef factor(): return J",
    "from between import J\ndef factor(): return J",
    *(f"from main import {name} as factor" for name in ("rule", "reads", "default", "late", "closed")),
    "from main import knob\ndef factor(): return knob.k",
    "from main import Level\ndef factor(): return Level.USED",
]


@pytest.mark.parametrize("helper", HELPERS)
def test_an_old_copy_of_the_named_file_is_refused(helper):
    write({"main.py": MAIN.format(1), "helper.py": helper, "between.py": "from main import K\nJ = K"})
    importlib.import_module("helper")
    assert verdict() == "proved"
    write({"main.py": MAIN.format(9)})
    with pytest.raises(BadInput, match=r"differs from .*main.py on disk; reload"):
        verdict()
    for name in ("main", "between", "helper"):
        importlib.reload(importlib.import_module(name))
    assert verdict() == "refuted"


@pytest.mark.parametrize("helper", [HELPERS[2], HELPERS[3], "from main import rule as factor"])
@pytest.mark.parametrize("renew", [importlib.reload, lambda module: sys.modules.pop(module.__name__)])
def test_renewing_the_named_file_alone_is_not_enough(renew, helper):
    write({"main.py": MAIN.format(1), "helper.py": helper})
    importlib.import_module("helper")
    write({"main.py": MAIN.format(9)})
    renew(sys.modules["main"])
    with pytest.raises(BadInput, match="reload that file and then"):
        verdict()


def test_a_helper_that_took_a_constant_may_be_patched():
    write({"main.py": MAIN.format(1), "helper.py": HELPERS[2]})
    importlib.import_module("helper").J = 9
    assert verdict() == "refuted"


@pytest.mark.parametrize("first", [importlib.import_module, lambda name: load(f"{name}.py:step")])
@pytest.mark.parametrize(
    ("lines", "factor"),
    [
        ("helper.RULES.append(lambda: {})", "helper.RULES[0]()"),
        ("K = {}\nhelper.RULES.append(lambda k=K: k)", "helper.RULES[0]()"),
        ("class Rule: k = {}\nhelper.RULES.append(Rule)", "helper.RULES[0].k"),
    ],
)
def test_old_code_that_the_file_left_with_a_helper_is_refused(lines, factor, first):
    text = f"import helper\n{lines}" + STEP.format(factor)
    write({"main.py": text.format(1), "helper.py": "RULES = []"})
    importlib.import_module("helper")
    first("main")
    assert verdict() == "proved"
    write({"main.py": text.format(9)})
    with pytest.raises(BadInput, match="differs from"):
        verdict()


@pytest.mark.parametrize("exports", ["from .alg import K, step", "from .alg import *", "from . import alg, other"])
def test_an_old_copy_that_the_step_does_not_reach_does_no_harm(exports):
    text = "from . import ONE\nfrom .other import one\nK = {}" + STEP.format("K * ONE * one()")
    other = "def one(): return 1\ndef demo():\n    from .alg import K, step\n    return step, K"
    write({"lab/__init__.py": f"ONE = 1\n{exports}", "lab/alg.py": text.format(1), "lab/other.py": other})
    importlib.import_module("lab")
    write({"lab/alg.py": text.format(9)})
    assert verdict("lab/alg.py:step") == "refuted"


LATE = "def factor():\n    import params\n    return params.K"
FAMILY = "family = [step, lambda held, item: held]\ndef make(b): return step"


@pytest.mark.parametrize(
    "ask",
    [
        lambda: prove("main.py:step", worst=True, length=2),
        lambda: prove("main.py:make", 2, length=2, vary={"b": [1, 2]}),
        lambda: mix("main.py:step", "focus", length=2),
        lambda: mix(family="main.py:family", length=2),
        lambda: load("main.py:step"),
    ],
)
def test_every_use_of_a_name_refuses_a_second_copy(ask):
    main = "import late, params\nparams.K = 9" + STEP.format("late.factor()") + FAMILY
    write({"params.py": "K = 1", "late.py": LATE, "main.py": main})
    importlib.import_module("late")
    with pytest.raises(BadInput, match="params.py was loaded twice"):
        ask()
    assert "params" not in sys.modules


@pytest.mark.parametrize(
    ("files", "module"),
    [
        ({"box/__init__.py": "def factor(): return part.K"}, "box"),
        ({"box/__init__.py": "", "box/use.py": "import box\ndef factor(): return box.part.K"}, "box.use"),
        ({"box/use.py": "import box\ndef factor(): return box.part.K"}, "box.use"),
        ({"box/__init__.py": "", "use.py": "import box\nfactor = lambda: 9 if hasattr(box, 'part') else 1"}, "use"),
    ],
)
@pytest.mark.parametrize("use", [STEP.format("factor()"), "\nK = factor()" + STEP.format("K")], ids=["step", "load"])
def test_a_submodule_that_the_callers_package_lacks_is_named(use, files, module):
    main = f"import box.part\nfrom {module} import factor" + use
    write(files | {"box/part.py": "K = 9", "main.py": main})
    assert verdict() == "refuted"
    importlib.import_module(module)
    with pytest.raises(BadInput, match="import box.part in your program first"):
        verdict()
    importlib.import_module("box.part")
    assert verdict() == "refuted"


@pytest.mark.parametrize("shared", [LATE, "from params import K\ndef factor(): return K"])
def test_a_shared_helper_that_gets_another_folders_file_is_refused(shared):
    write({"params.py": "K = 1", "shared.py": shared, "v2/params.py": "K = 9"})
    write({"v2/main.py": "import shared" + STEP.format("shared.factor()")})
    assert verdict("v2/main.py:step") == "refuted"
    importlib.import_module("shared")
    with pytest.raises(BadInput, match=r"for `params`, where the algorithm's file gets .*v2.params.py"):
        verdict("v2/main.py:step")


def test_a_helper_that_only_the_files_own_path_finds_is_not_an_illegal_move():
    write({"shared.py": LATE, "v2/params.py": "K = 1", "v2/main.py": "import shared" + STEP.format("shared.factor()")})
    importlib.import_module("shared")
    with pytest.raises(BadInput, match="gets no module for `params`"):
        verdict("v2/main.py:step")


@pytest.mark.parametrize("given", [{"family": "main.py:family"}, {}])
def test_a_mix_marks_what_came_from_memory(given):
    write({"params.py": "K = 1", "main.py": "from params import K" + STEP.format("K") + FAMILY})
    importlib.import_module("params")
    result = mix(*([] if given else ["main.py:step", "first"]), length=1, setting="proportional", **given)
    listed = [(Path(each.path).name, each.in_memory) for each in result.verdict.files]
    assert result and listed == [("main.py", False), ("params.py", True)]


def test_a_helper_that_the_caller_dropped_is_still_old_in_another():
    main = "import params, early" + STEP.format("early.K")
    write({"params.py": "K = 1", "early.py": "from params import K", "main.py": main})
    importlib.import_module("early")
    del sys.modules["params"]
    assert verdict() == "proved"
    write({"params.py": "K = 9"})
    with pytest.raises(BadInput, match="params.py on disk; reload that file and then early"):
        verdict()


@pytest.mark.parametrize("by_name", [True, False])
def test_a_late_import_of_the_callers_is_not_taken_from_stale_bytecode(by_name):
    write({"params.py": "K = 1", "late.py": LATE, "main.py": "import late" + STEP.format("late.factor()")})
    step = importlib.import_module("main").step
    cached, stamp = py_compile.compile("params.py"), os.stat("params.py")
    assert verdict("main.py:step" if by_name else step) == "proved"
    write({"params.py": "K = 9"})
    os.utime("params.py", ns=(stamp.st_atime_ns, stamp.st_mtime_ns))
    with pytest.raises(BadInput, match="cached bytecode misses an edit"):
        verdict("main.py:step" if by_name else step)
    os.remove(cached)
    assert verdict("main.py:step" if by_name else step) == "refuted"


@pytest.mark.parametrize("mark", ["class MARK: pass", "MARK = object()"])
def test_two_copies_that_a_step_could_tell_apart_are_refused(mark):
    write({"lab/__init__.py": "", "lab/alg.py": f"{mark}\nfrom . import util" + STEP.format("util.factor(MARK)")})
    write({"lab/util.py": "from .alg import MARK\ndef factor(mark): return 9 if mark is MARK else 1"})
    assert verdict("lab/alg.py:step") == "refuted"
    importlib.import_module("lab.alg")
    with pytest.raises(BadInput, match="reaches `MARK` twice.*write lab.alg in place"):
        verdict("lab/alg.py:step")
    assert verdict("lab.alg:step") == "refuted"


def test_a_named_module_of_the_callers_keeps_the_helpers_that_it_got():
    write({"params.py": "K = 1", "v2/params.py": "K = 9", "main.py": "from params import K" + STEP.format("K")})
    importlib.import_module("main")
    sys.path.insert(0, "v2")
    assert verdict("main:step") == "proved"


def test_a_folder_that_is_only_named_like_site_packages_is_the_authors():
    write({"my-packages/params.py": "K = 1", "my-packages/late.py": LATE + STEP.format("factor()")})
    sys.path.insert(0, os.path.abspath("my-packages"))
    step = importlib.import_module("late").step
    assert verdict(step) == "proved"
    write({"my-packages/params.py": "K = 9"})
    assert verdict(step) == "refuted"


def test_a_name_that_the_callers_module_computed_must_mean_the_same_file():
    write({"common.py": "import importlib\nNAME = 'par' + 'ams'\nK = importlib.import_module(NAME).K"})
    for place, factor in ("a", 1), ("b", 9):
        write({f"{place}/params.py": f"K = {factor}", f"{place}/main.py": "from common import K" + STEP.format("K")})
    sys.path.insert(0, os.path.abspath("a"))
    importlib.import_module("common")
    assert verdict("a/main.py:step") == "proved"
    with pytest.raises(BadInput, match="for `params`, where the algorithm's file gets"):
        verdict("b/main.py:step")
