"""A full headline under ``strict``, start-up included: one core against two, cold against warm.

No notebook is executed, since its figures and exercises take the same time in every case.
"""

import os
import subprocess
import sys
import tempfile
import time

from tests.benchmarks import dataset

SCRIPT = """
import sys
from coughbook import papers
from coughbook.chapter import Run
given = {"profile": "full", "experiments": "headline", "protocols": "strict"}
given |= {"dataset": sys.argv[1], "data_dir": sys.argv[2], "n_jobs": int(sys.argv[3])}
Run(papers.get("erdogan2021", **given)).headline()
"""


def seconds(name, root, cache, n_jobs):
    command = [sys.executable, "-c", SCRIPT, name, root, str(n_jobs)]
    start = time.perf_counter()
    subprocess.run(command, env=os.environ | {"COUGHBOOK_CACHE": cache}, check=True)
    return time.perf_counter() - start


def main(root):
    name = dataset(root).name
    with tempfile.TemporaryDirectory() as a, tempfile.TemporaryDirectory() as b:
        one, two, warm = (seconds(name, root, *case) for case in ((a, 1), (b, 2), (b, 2)))
    print(f"erdogan2021, one core: {one:.0f} s; two: {two:.0f} s, {one / two:.1f} times faster")
    print(f"Again with a warm cache: {warm:.1f} s, {two / warm:.0f} times faster")


if __name__ == "__main__":
    main(*sys.argv[1:])
