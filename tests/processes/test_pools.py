import os
from contextlib import closing

import psutil

from mvres_bridge.processes.pools import Pool
from tests.support.processes import until


def test_a_worker_that_was_killed_while_idle_is_passed_over():
    with closing(Pool()) as pool:
        worker = psutil.Process(pool.call(os.getpid))
        worker.kill()
        until(lambda: worker.status() == psutil.STATUS_ZOMBIE)
        assert pool.call(os.getpid) not in (worker.pid, os.getpid())
