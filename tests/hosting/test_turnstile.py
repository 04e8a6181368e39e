"""Pages run one at a time, in order, and none can hold up the rest for long."""

import threading
import time

from blotto_ui.hosting.turnstile import Turnstile

PATIENCE = 60


def queue_up(turnstile, action):
    """Start a thread that does ``action`` in its turn, and wait until it is in the queue."""

    def visit():
        with turnstile.turn():
            action()

    before = turnstile.waiting
    thread = threading.Thread(target=visit, daemon=True)
    thread.start()
    while turnstile.waiting == before and thread.is_alive():
        time.sleep(0.001)
    return thread


def test_turns_come_in_order_of_arrival_and_may_be_nested():
    turnstile, order = Turnstile(lease=PATIENCE), []
    with turnstile.turn():
        threads = [queue_up(turnstile, lambda n=n: order.append(n)) for n in range(5)]
        with turnstile.turn():
            order.append("inner")
        order.append("outer")
    for thread in threads:
        thread.join(PATIENCE)
    assert order == ["inner", "outer", 0, 1, 2, 3, 4]


def test_a_page_that_waits_lets_others_by():
    turnstile, passed = Turnstile(lease=2 * PATIENCE), threading.Event()
    with turnstile.turn():
        queue_up(turnstile, passed.set)
        assert not passed.is_set()
        with turnstile.aside():
            assert passed.wait(PATIENCE)


def test_a_page_that_overstays_is_passed():
    turnstile, passed = Turnstile(lease=0.02), threading.Event()
    with turnstile.turn():
        queue_up(turnstile, passed.set)
        assert passed.wait(PATIENCE)


def test_the_load_follows_the_share_of_time_in_turns(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    turnstile = Turnstile()
    for _ in range(1000):
        with turnstile.turn():
            clock[0] += 0.03
        clock[0] += 0.07
    assert 0.28 < turnstile.load < 0.32
    clock[0] += 60
    assert turnstile.load < 0.01
