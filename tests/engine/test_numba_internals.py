"""Each of numba's undocumented options that `runtime/compiled.py` uses still has its effect."""

import numba
import numpy as np
import pytest

from blotto_core.engine.runtime import compiled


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
