import subprocess
import sys
import threading
import time

import pytest

from sketchviz.kernels import pool


def threads_used():
    def work(start, stop):
        time.sleep(0.02)
        return threading.get_ident()

    return set(pool.in_parts(work, 12, 1 << 30))


@pytest.mark.skipif(pool._CORES == 1, reason="the pool needs a second core")
def test_one_thread_binds_only_its_caller_and_only_while_it_lasts():
    elsewhere = []
    with pool.one_thread():
        assert threads_used() == {threading.get_ident()}
        other = threading.Thread(target=lambda: elsewhere.append(threads_used()))
        other.start()
        other.join()
    assert len(elsewhere[0]) > 1
    assert len(threads_used()) > 1


LATE = """
import sys, threading
import numpy as np
import sketchviz

A = np.random.default_rng(0).standard_normal((30_000, 100))
def work():
    print(sketchviz.solve(A, A.sum(axis=1), method="pcg").x.round(4).mean())
if sys.argv[1] == "warm":
    work()
threading.Thread(target=lambda: (threading.main_thread().join(), work())).start()
"""


@pytest.mark.parametrize(("start", "answers"), [("cold", 1), ("warm", 2)])
def test_a_thread_that_outlives_the_main_one(start, answers):
    done = subprocess.run([sys.executable, "-c", LATE, start], capture_output=True, text=True)
    assert done.stdout.split() == ["1.0"] * answers, done.stderr
