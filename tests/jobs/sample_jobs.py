"""Generators for the pool's tests, in a module that workers can import."""

import ctypes
import itertools
import os
import time
from pathlib import Path

from blotto_core import ScenarioError


def count(to=None, delay=0.0):
    for number in itertools.islice(itertools.count(1), to):
        time.sleep(delay)
        yield number


def unique(delay=0.0, to=None):
    """Items that tell one run from another."""
    run = os.urandom(8)
    for number in count(to, delay):
        yield run, number


def examine(result):
    yield from unique(delay=0.005)


def stuck(holding_the_interpreter=False):
    """One item, then a step that never ends, like a CBC call on a hard model."""
    yield "best so far"
    if holding_the_interpreter:
        ctypes.PyDLL(None).sleep(600)
    while True:
        time.sleep(0.002)


def wait_for_file(path):
    while not Path(path).exists():
        time.sleep(0.01)
        yield "not yet"
    yield "there"


def fail(how):
    yield 1
    os.write(1, b"native solvers print to standard output\n")
    if how == "input":
        raise ScenarioError("C: must be positive.")
    if how == "bug":
        raise KeyError("oops")
    if how == "unpicklable":
        yield lambda: None
    else:
        os._exit(1)


def hoard(megabytes):
    kept = b"x" * (megabytes * 2**20)
    for _ in count(delay=0.01):
        yield len(kept)


def blob(size):
    yield os.urandom(size)
