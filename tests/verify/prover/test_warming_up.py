"""State that stops changing after a few real runs. A copy made after those would look like a constant."""

import enum
import functools
import importlib
import sys
import types
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from hoard import BadInput, Mixture, fill, remembers
from models.encoding.world.traces import Traces
from models.logic.budget import Budget
from verify import prove
from verify.calls import call_of
from verify.mixing import mix
from verify.mixing.rounds import Mixer

START = """
import functools
from hoard import Knapsack, fill, remembers

def skips(seen):
    return len(seen) < 2 and not seen.append(1)

def run(held, item, count, seen):
    if count == 2 and skips(seen()):
        return Knapsack(), 3
    return fill(item) if item.cumulative_value > held.value else held, min(count + 1, 3)

@remembers(0)
def step(held, item, count):
    return run(held, item, count, seen)
"""
WAYS = {
    "as an argument": "import warm\ndef read(module): return module.SEEN\ndef seen(): return read(warm)",
    "in a partial": "import warm\nseen = functools.partial(lambda module: module.SEEN, warm)",
    "in a table": "import warm\nTABLE = [warm]\ndef read(): return TABLE\ndef seen(): return read()[0].SEEN",
    "by from-import": "def seen():\n    from warm import SEEN\n    return SEEN",
    "by import": "def seen():\n    import warm\n    return warm.SEEN",
    "in a package": "def seen():\n    import box.warm\n    return box.warm.SEEN",
    "by getattr": "import warm\ndef seen(): return getattr(warm, 'SEEN')",
    "by a computed name": "import warm\ndef seen(): return getattr(warm, 'seen'.upper())",
    "by a computed import": "def seen(): return __import__('WARM'.lower()).SEEN",
}


def written(folder, source, seen):
    (folder / "box").mkdir()
    for name in ("warm.py", "box/warm.py"):
        (folder / name).write_text(f"SEEN = {seen}")
    (folder / "mine.py").write_text(START + source)
    return f"{folder}/mine.py:step"


@pytest.mark.parametrize("way", WAYS)
def test_it_is_not_proved_however_the_module_is_reached(tmp_path, way):
    with pytest.raises(BadInput, match="@remembers"):
        prove(written(tmp_path, WAYS[way], []), 2, length="all")


@pytest.mark.parametrize("way", [way for way in WAYS if "computed" not in way])
def test_a_constant_is_read_in_each_of_those_ways(tmp_path, way):
    assert prove(written(tmp_path, WAYS[way], [1, 1]), 2, length=3)


LAZY = """
import box, warm
from hoard import fill
def step(held, item):
    if warm.DEBUG:
        import %s as unused
    return fill(item) if item.cumulative_value > %s * held.value else held
"""


@pytest.mark.parametrize(
    ("module", "factor"), [("tuning", "warm.FACTOR"), ("plugin", "warm.RULES[-1]"), ("box.warm", "box.warm.SEEN")]
)
@pytest.mark.parametrize("by_name", [True, False])
def test_an_import_that_no_run_reaches_cannot_mend_the_step(tmp_path, monkeypatch, module, factor, by_name):
    written(tmp_path, "", 1)
    (tmp_path / "warm.py").write_text("DEBUG, FACTOR, RULES = False, 9, [9]")
    (tmp_path / "tuning.py").write_text("import warm\nwarm.FACTOR = 1")
    (tmp_path / "plugin.py").write_text("from warm import RULES\nRULES.append(1)")
    (tmp_path / "lazy.py").write_text(LAZY % (module, factor))
    monkeypatch.syspath_prepend(tmp_path)
    try:
        step = f"{tmp_path}/lazy.py:step" if by_name else importlib.import_module("lazy").step
        for _ in range(2):
            with pytest.raises(BadInput, match=f"step imports {module}, .* move it to the top"):
                prove(step, 2, length=2)
        assert module not in sys.modules
    finally:
        for name in ("lazy", "box", "warm"):
            sys.modules.pop(name, None)


def warming():
    seen = []

    def step(held, item):
        if not seen and not seen.append(item):
            return held
        return fill(item) if item.cumulative_value > held.value else held

    return step


def test_a_refusal_leaves_the_state_as_it_was():
    step = warming()
    for _ in range(2):
        with pytest.raises(BadInput, match="hidden state"):
            prove(step, 2)


LATE = """
import collections, functools
from hoard import fill, remembers
TABLE, SEEN, FLAG = {}, set(), False
class Box:
    flag = False
    def __init__(self):
        self.flag = False
class Crate:
    pass
BOX, ORDER = Box(), collections.OrderedDict({0: 1, 1: 1})
BOUND = functools.partial(abs)
BOUND.flag = False
def given(early=False, *, late=False):
    return early or late

def make(t):
    flag = False
    def first():
        global FLAG
        nonlocal flag
        %s
        return True
    @remembers(0)
    def step(held, item, count):
        better = item.cumulative_value > held.value and not (count == 4 and first())
        return fill(held.items[0] if held and not better else item), min(count + 1, 4)
    return step
"""
ONCE = [
    "if TABLE: return False\n        TABLE[1] = 1",
    "if SEEN: return False\n        SEEN.add(1)",
    "if FLAG: return False\n        FLAG = True",
    "if flag: return False\n        flag = True",
    "if Box.flag: return False\n        Box.flag = True",
    "if not ORDER.pop(0, None): return False",
    "if next(iter(ORDER)): return False\n        ORDER.move_to_end(0)",
    "if type(BOX) is Crate: return False\n        BOX.__class__ = Crate",
    "if BOX.flag: return False\n        BOX.flag = True",
    "if BOUND.flag: return False\n        BOUND.flag = True",
    "if given(): return False\n        given.__defaults__ = (True,)",
    "if given(): return False\n        given.__kwdefaults__ = {'late': True}",
]


@pytest.mark.parametrize("once", ONCE)
def test_what_the_runs_of_one_call_leave_is_no_constant_for_the_next(once):
    exec(LATE % once, names := {"__name__": "late"})
    step = names["make"](0)
    with suppress(BadInput):
        prove(step, "1.1", length=5)
    with pytest.raises(BadInput, match="hidden state"):
        prove(step, 2, length=5)


@pytest.mark.parametrize(
    "box", [lambda step: types.MappingProxyType({0: (1, step)}), lambda step: Mixture([(1, step)])]
)
def test_nor_wherever_else_the_closed_world_reaches(box):
    boxed = box(warming())
    for _ in range(2):
        with pytest.raises(BadInput, match="hidden state"):
            prove(lambda held, item: getattr(boxed, "parts", boxed)[0][1](held, item), 2, length=2)


def test_nor_is_what_they_leave_in_the_first_memory():
    policy = Policy()
    traces = Traces([remembers(policy)(lambda held, item, memory: (held, memory))])
    policy.observing = False
    traces.undo()
    assert policy.observing


def test_nor_for_the_next_value_of_a_sweep():
    exec(LATE % ONCE[0], names := {"__name__": "late"})
    with pytest.raises(BadInput, match="hidden state"):
        prove(names["make"], "t", length=5, vary={"t": ["1.1", 2]})
    assert not names["TABLE"]


class Policy:
    def __init__(self):
        self.factor, self.observing = 1, True

    def step(self, held, item):
        better = item.cumulative_value > self.factor * held.value
        if self.observing:
            self.observing = False
            return held
        return fill(item) if better else held


def dispatching(step):
    return functools.singledispatch(lambda held, item: step(held, item))


@pytest.mark.parametrize(
    "earlier",
    [
        lambda step: prove(functools.cache(step), 3, length=2),
        lambda step: prove(dispatching(step), 3, length=2),
        lambda step: mix(step, "focus", length=2),
        lambda step: mix(family=[step], length=2, timeout=20),
    ],
)
def test_the_runs_of_a_call_leave_an_object_as_it_was(earlier):
    policy = Policy()
    with suppress(BadInput):
        assert not earlier(policy.step)
    assert policy.observing
    with pytest.raises(BadInput, match="hidden state"):
        prove(policy.step, 9, length=2)


def test_mix_examines_the_code_as_it_was_before_its_own_runs(monkeypatch):
    monkeypatch.setattr("verify.mixing.rounds.look_for_faults", lambda *given: None)
    mixer = Mixer(call_of("focus", None, 2, None, None, True), [("step", warming())], Budget.of(60))
    with pytest.raises(BadInput, match="hidden state"):
        mixer.mix(1)


def test_pythons_own_caches_are_no_state():
    class Option(enum.Flag):
        EAGER, PICKY = 1, 2

    def step(held, item):
        return fill(item) if Option.EAGER in ~Option.PICKY and item.cumulative_value > held.value else held

    assert prove(step, 2, length=2) and prove(step, 2, length=2)


def test_the_work_of_another_thread_is_not_undone():
    results = []
    with ThreadPoolExecutor(1) as pool:
        traces = pool.submit(Traces, [lambda held, item: results]).result()
        results.append(1)
        pool.submit(traces.undo).result()
    assert results == [1]


MARKING = """
import builtins, collections, math, hoard
from hoard import Knapsack, fill
class Note: marked = 0
NOTE, TABLE = Note(), collections.defaultdict()
def helper(): pass
def step(held, item):
    if held and not ({seen}):
        float(item.weight)
        {mark}
        return Knapsack()
    return max(held, fill(item), key=lambda k: k.value)
"""
MARKS = {
    **{x: (f"hasattr({x}, 'marked')", f"{x}.marked = 1") for x in ("math", "hoard", "builtins")},
    "a new dict": ("NOTE.marked", "NOTE.__dict__ = {'marked': 1}"),
    "a function's new dict": ("hasattr(helper, 'marked')", "helper.__dict__ = {'marked': 1}"),
    "a function's name": ("helper.__name__ == 'marked'", "helper.__name__ = 'marked'"),
    "a class's name": ("Note.__name__ == 'marked'", "Note.__name__ = 'marked'"),
    "a factory": ("TABLE.default_factory", "TABLE.default_factory = int"),
}


@pytest.mark.parametrize("place", MARKS)
def test_a_mark_that_the_first_run_leaves_is_never_taken_for_a_constant(place):
    seen, mark = MARKS[place]
    exec(compile(MARKING.format(seen=seen, mark=mark), "once.py", "exec"), names := {"__name__": "once"})
    for _ in range(2):
        with pytest.raises(BadInput, match="cannot encode"):
            prove(names["step"], 2, length=3)
    assert not eval(seen, names)


@pytest.mark.parametrize("holder", ["Knapsack", "fill", "math"])
@pytest.mark.parametrize("name", ["'M'.lower() * 2", "'mm'", "'_mm'"])
def test_nor_is_one_on_the_library_by_any_name(holder, name):
    source = MARKING.format(seen=f"hasattr({holder}, {name})", mark=f"setattr({holder}, {name}, 1)")
    exec(compile(source, "once.py", "exec"), names := {"__name__": "once"})
    try:
        for _ in range(2):
            with suppress(BadInput):
                assert not prove(names["step"], 2, length=3)
    finally:
        with suppress(AttributeError):
            delattr(names[holder], eval(name))


@pytest.mark.parametrize("holder", ["hoard", "math", "builtins"])
def test_a_list_on_a_library_module_is_emptied_again(monkeypatch, holder):
    monkeypatch.setattr(importlib.import_module(holder), "first_seen", seen := [], raising=False)
    name, names = "first_seen" if holder == "builtins" else f"{holder}.first_seen", {}
    lines = [
        "import hoard, math",
        "def step(held, item):",
        f"    if not {name}: {name}.append(float(item.weight))",
        "    return hoard.fill(item) if item.cumulative_value > held.value else held",
    ]
    exec(compile("\n".join(lines), "mine.py", "exec"), names)
    for _ in range(2):
        with pytest.raises(BadInput, match="float"):
            prove(names["step"], 2, length=2)
        assert not seen
