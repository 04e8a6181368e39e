"""Rules that hold for all compiled code, and that no single process could show to be broken."""

import importlib
import pkgutil

from numba.extending import is_jitted

import blotto_core.engine


def compiled_functions():
    modules = pkgutil.walk_packages(blotto_core.engine.__path__, "blotto_core.engine.")
    members = (vars(importlib.import_module(module.name)).values() for module in modules)
    return {member for values in members for member in values if is_jitted(member)}


def callees(function):
    source = function.py_func
    named = map(source.__globals__.get, source.__code__.co_names)
    return {other for other in named if is_jitted(other) and other is not function}


def is_strict(function):
    return not function.targetoptions["fastmath"] and all(map(is_strict, callees(function)))


def test_what_is_called_and_not_inlined_is_strict_so_that_the_first_run_repeats():
    called = set().union(*map(callees, compiled_functions()))
    apart = {function for function in called if not function.targetoptions.get("forceinline")}
    assert {"optimise", "most_profit"} <= {function.__name__ for function in apart}
    assert [function.__name__ for function in apart if not is_strict(function)] == []
