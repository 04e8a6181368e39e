import time

import pytest

from blotto_ui.jobs import Pool
from blotto_ui.jobs.limits import Limits


@pytest.fixture
def new_pool():
    pools = []

    def make(presence=lambda: None, guest=lambda: None, time_to_spare=lambda: True, **limits):
        settings = {"cores": 2, "warm_workers": 1} | limits
        pools.append(
            Pool(Limits(**settings), presence=presence, guest=guest, time_to_spare=time_to_spare)
        )
        return pools[-1]

    yield make
    for made in pools:
        made.close()


@pytest.fixture(scope="module")
def shared_pool():
    made = Pool(Limits(cores=2, workers=4, warm_workers=2))
    yield made
    made.close()


@pytest.fixture
def pool(shared_pool):
    """Warm workers, for tests that leave them unharmed."""
    yield shared_pool
    for owner in ("ann", "bob"):
        shared_pool.release(owner)


@pytest.fixture
def eventually():
    def wait(condition, timeout=60):
        deadline = time.monotonic() + timeout
        while not (value := condition()):
            assert time.monotonic() < deadline, "the condition never came true"
            time.sleep(0.02)
        return value

    return wait
