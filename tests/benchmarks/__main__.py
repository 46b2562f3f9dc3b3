"""python -m tests.benchmarks DATA_ROOT [NAME]...

Every benchmark, or those named, each in a process of its own.
"""

import os
import subprocess
import sys

NAMES = (
    "entropy",
    "modes",
    "svm",
    "swarm",
    "ensemble",
    "descriptors",
    "copies",
    "cores",
    "start",
    "coverage",
    "answers",
    "extension",
    "book",
    "predict",
    "chapters",
    "at_size",
    "replicating",
    "assessing",
)


def main(root, *names):
    for name in names or NAMES:
        print(f"{name}:", flush=True)
        command = [sys.executable, "-m", f"tests.benchmarks.{name}", root]
        subprocess.run(command, env=os.environ | {"COUGHBOOK_PROGRESS": "off"}, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
