"""constraints.txt, as far as it can be checked without a package index."""

import importlib.util
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def lock():
    spec = importlib.util.spec_from_file_location("lock", ROOT / ".ci" / "lock.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def test_every_computer_has_a_pin_for_every_requirement(lock):
    lines = (ROOT / "requirements.txt").read_text().splitlines() + lock.development_tools()
    wanted = [Requirement(text) for line in lines if (text := line.split("#")[0].strip())]
    for target in lock.TARGETS:
        pins = lock.pins_in(lock.CONSTRAINTS.read_text(), target)
        for each in wanted:
            if each.marker is None or each.marker.evaluate(target._asdict()):
                pin = pins.get(canonicalize_name(each.name))
                assert pin and pin in each.specifier, f"For {each}, run: python .ci/lock.py"


def test_each_computer_reads_its_own_versions_back_and_the_oldest_is_by_number(lock):
    resolved = {
        target: {"same": "1.0", "varied": f"1.{9 + index // 2 % 3}"}
        for index, target in enumerate(lock.TARGETS)
    }
    text = lock.render(resolved)
    assert {target: lock.pins_in(text, target) for target in resolved} == resolved
    assert text.count("same") == 1
    assert lock.oldest(text) == {"same": "1.0", "varied": "1.9"}
