import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import frigeos as fg
from frigeos.base.threads import in_chunks
from frigeos.substances import state
from frigeos.substances.core import engine

RNG = np.random.default_rng(0)
P, H = RNG.uniform(2e5, 2.5e6, 70_000), RNG.uniform(1.6e5, 4.6e5, 70_000)


def numbers(name, count):
    found = fg.Fluid(name).state(p=P[:count], h=H[:count])
    return np.column_stack([found.T, found.rho, found.s, found.q, found.x]).tobytes()


@pytest.mark.parametrize(("name", "count"), [("R134a", 70_000), ("R407C", 4000)])
def test_threads_change_no_bit(name, count, monkeypatch):
    monkeypatch.setenv("FRIGEOS_THREADS", "1")
    alone = numbers(name, count)
    monkeypatch.setenv("FRIGEOS_THREADS", "3")
    assert numbers(name, count) == alone


def test_the_limit_on_threads_holds(monkeypatch):
    for limit in (1, 3):
        monkeypatch.setenv("FRIGEOS_THREADS", str(limit))
        barrier, seen = threading.Barrier(limit, timeout=60), set()

        def work(start, length, barrier=barrier, seen=seen):
            if threading.get_ident() not in seen:
                seen.add(threading.get_ident())
                barrier.wait()

        in_chunks(work, 1000, 10)
        assert len(seen) == limit
    monkeypatch.setenv("FRIGEOS_THREADS", "many")
    with pytest.raises(fg.FrigeosError, match="FRIGEOS_THREADS"):
        in_chunks(print, 1000, 10)


def test_one_new_fluid_serves_several_threads():
    fluid = fg.Fluid("R454C")
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: fluid.state(p=P[:2000], h=H[:2000]).T.tobytes(), range(8)))
    assert set(found) == {fg.Fluid("R454C").state(p=P[:2000], h=H[:2000]).T.tobytes()}


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_child_processes_agree(method):
    here = fg.Fluid("R407C").state(p=P[:4000], h=H[:4000])
    with ProcessPoolExecutor(2, multiprocessing.get_context(method)) as pool:
        jobs = [pool.submit(partial(fg.Fluid("R407C").state, p=P[:4000], h=H[:4000])) for _ in range(2)]
        assert all(np.array_equal(job.result(timeout=300).s, here.s) for job in jobs)


@pytest.mark.skipif(os.name != "posix", reason="sends itself a signal")
def test_an_interrupt_ends_the_work_between_chunks(monkeypatch):
    monkeypatch.setenv("FRIGEOS_THREADS", "2")
    done = []

    def work(start, length):
        done.append(start)
        if threading.current_thread() is threading.main_thread():
            signal.raise_signal(signal.SIGINT)
        threading.Event().wait(0.01)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            in_chunks(work, 100_000, 1)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert len(done) < 50_000


@pytest.mark.parametrize("name", ["R134a", "R407C"])
def test_huge_arrays_that_keep_less_give_the_same(name, monkeypatch):
    def read():
        fluid = fg.Fluid(name)
        states = fluid.state(p=P[:3000], h=H[:3000]), fluid.state(p=P[:500], q=0), fluid.state(p=P[:500], q=1)
        return np.concatenate([np.column_stack([s.s, s.cp, s.q, s.y, s.liquid.h, s.residual.h]) for s in states])

    whole = read()
    for module in (engine, state):
        monkeypatch.setattr(module, "SPARE_FLOATS", 100)
    np.testing.assert_allclose(read(), whole, rtol=1e-8, atol=1e-9)
