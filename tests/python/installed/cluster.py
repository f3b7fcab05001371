"""A Dask cluster of two processes, on the loopback interface."""

import contextlib
import os

from distributed import Client, LocalCluster


@contextlib.contextmanager
def local_cluster(folder):
    with LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        processes=True,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        local_directory=str(folder),
    ) as cluster, Client(cluster) as client:
        workers = client.run(os.getpid)
        assert len(set(workers.values()) - {os.getpid()}) == 2
        yield client
