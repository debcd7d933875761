"""Runs compute in a worker process, which may die and never outlives the server."""

import os
import signal
import time

import numpy as np
import psutil
import pytest

from benchmarks import harness
from sketchviz.lessons.common.view import View
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import jobs, worker
from tests.app import runs


def finished(run, settings):
    job = jobs.watch(View(runs.Settings, run, runs.draw), settings, "visitor")
    assert job.ended.wait(120)
    return job


def test_results_and_errors_cross_over_and_a_death_costs_no_run(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 120)
    monkeypatch.setattr(worker, "_RETRIES", 1)
    upload = Dataset.of(np.ones((50_000, 2)), np.ones(50_000), "ab")
    worker.start()
    try:
        job = finished(runs.dying, runs.Settings(tmp_path / "always", deaths=99))
        assert "could not be computed" in job.error
        assert (tmp_path / "always").read_text() == "++"

        job = finished(runs.dying, runs.Settings(tmp_path / "once", 1, upload))
        process, settings = job.drawn.result
        assert process == worker.call(os.getpid) != os.getpid()
        assert settings.upload is upload
        assert job.size < 1.5 * upload.A.nbytes

        assert finished(runs.refusing, runs.Settings(tmp_path)).error == "Not these."
        assert "secret" not in finished(runs.failing, runs.Settings(tmp_path)).error
        assert "in failing" in caplog.text
    finally:
        worker.stop()
    assert not psutil.pid_exists(process)


@pytest.mark.parametrize("ending", ["Ctrl-C", "kill"])
def test_no_process_outlives_the_server(ending, capfd):
    def alive(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    def wait_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)

    with harness.serving() as running:
        server = psutil.Process(running.pid)
        wait_until(lambda: any(child.num_threads() > 3 for child in server.children()))
        everyone = [server, *server.children(recursive=True)]
        for process in everyone if ending == "Ctrl-C" else [server]:
            process.send_signal(signal.SIGINT if ending == "Ctrl-C" else signal.SIGKILL)
        wait_until(lambda: not any(map(alive, everyone)))
    assert "Traceback" not in capfd.readouterr().err
