"""Each of numba's undocumented options that `runtime/compiled.py` uses still has its effect."""

import numba
import numpy as np
import pytest

from blotto_core.engine.runtime import compiled
from blotto_core.engine.runtime.lanes import Lanes


def double(number):
    return 2 * number


def test_a_kernel_is_kept_in_our_folder_and_other_peoples_are_not(monkeypatch, tmp_path):
    monkeypatch.setattr(compiled, "cache_folder", lambda module: tmp_path)
    usual = numba.config.CACHE_DIR
    assert compiled.kernel(double)(2) == 4
    assert usual == numba.config.CACHE_DIR
    assert list(tmp_path.rglob("*.nbc"))

    loaded = compiled.kernel(double)
    assert loaded(3) == 6 and loaded.stats.cache_hits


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
