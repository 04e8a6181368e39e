"""Each of numba's undocumented options that `runtime/compiled.py` uses still has its effect."""

import shutil

import numba
import numpy as np
import pytest

from blotto_core.engine.runtime import compiled
from blotto_core.engine.runtime.lanes import Lanes


def double(number):
    return 2 * number


@pytest.fixture
def folder(monkeypatch, tmp_path):
    monkeypatch.setattr(compiled, "cache_folder", lambda module: tmp_path / "kernels")
    return tmp_path / "kernels"


def test_a_kernel_is_kept_in_our_folder_and_other_peoples_are_not(folder):
    usual = numba.config.CACHE_DIR
    assert compiled.kernel(double)(2) == 4
    assert usual == numba.config.CACHE_DIR
    assert list(folder.rglob("*.nbc"))

    loaded = compiled.kernel(double)
    assert loaded(3) == 6 and loaded.stats.cache_hits


@pytest.mark.parametrize(
    "damage",
    [lambda _: b"", lambda file: file[:-100], lambda file: file[:500] + bytes(500) + file[1000:]],
    ids=["emptied", "cut short", "partly zeroed"],
)
def test_a_damaged_kernel_is_compiled_again_and_kept(folder, damage):
    compiled.kernel(double)(2)
    for path in folder.rglob("*.nb?"):
        path.write_bytes(damage(path.read_bytes()))
    for hits in (0, 1):
        kernel = compiled.kernel(double)
        assert kernel(3) == 6 and len(kernel.stats.cache_hits) == hits


def test_a_kernel_is_never_loaded_for_other_types(folder):
    kernel = compiled.kernel(double)
    kernel(2), kernel(2.0)
    one, other = folder.rglob("*.nbc")
    shutil.copyfile(one, other)
    kernel = compiled.kernel(double)
    assert [repr(kernel(3)), repr(kernel(0.25))] == ["6", "0.5"]
    assert len(kernel.stats.cache_hits) == 1


def test_a_kernel_that_cannot_be_saved_still_runs(folder):
    kernel = compiled.kernel(double)
    shutil.rmtree(folder)
    folder.touch()
    assert kernel(2) == 4


def test_with_compilation_turned_off_a_kernel_is_plain_python(monkeypatch):
    monkeypatch.setattr(numba.config, "DISABLE_JIT", True)
    assert compiled.kernel(double) is double


def test_an_inner_function_is_inlined_and_has_no_wrappers():
    inner = compiled.inner(double)
    assert numba.njit(lambda number: inner(number))(2) == 4
    code = inner.inspect_llvm(inner.signatures[0])
    assert "alwaysinline" in code
    assert "cpython" not in code and "cfunc" not in code


def test_an_inner_function_counts_no_references_and_so_cannot_allocate():
    allocating = compiled.inner(lambda size: np.empty(size))
    with pytest.raises(Exception, match="NRT"):
        numba.njit(lambda size: allocating(size))(2)


def test_assembled_vectors_give_the_products_that_numpy_does():
    @compiled.assembled
    def capped_products(code, address, width, cap):
        lanes = Lanes(code, 32)
        sums, cap = lanes.new_sum(), lanes.repeated(cap)
        with lanes.columns(address, 3, width) as (a, b, c):
            lanes.add_products(sums, lanes.smaller(cap, lanes.larger(a, b)), c)
        return lanes.total(sums)

    table = compiled.aligned((3, 96), np.int16)
    table[:] = np.random.default_rng(0).integers(-4000, 4000, table.shape)
    a, b, c = table.astype(int)
    total = numba.njit(lambda *numbers: capped_products(numbers))(table.ctypes.data, 96, 900)
    assert total == np.minimum(900, np.maximum(a, b)) @ c
    assert table.ctypes.data % 64 == 0
