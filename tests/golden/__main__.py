"""Accept what the golden tests compute today: make golden."""

import os
import tempfile
from pathlib import Path

from coughbook import datasets
from coughbook.studies.marks import marks_file
from tests.golden import accepted, sounds
from tests.golden.cases import CASES

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ |= {"COUGHBOOK_CACHE": f"{folder}/cache", "COUGHBOOK_PROGRESS": "off"}
        data = datasets.load(sounds.write(Path(folder)), n_jobs=1)
        found = {name: case(data) for name, case in CASES.items()}
    moved = accepted.accept(found, accepted.FILE, marks_file())
    print(f"New values: {', '.join(moved) or 'none'}.")
    print("What that outdates: coughbook reference --check")
