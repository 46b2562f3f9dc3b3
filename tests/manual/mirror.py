"""``coughbook data fetch NAME``, from a generated copy of the corpus on the loopback address."""

import hashlib
import shutil
import sys
import tempfile
import threading
from dataclasses import replace
from http.server import HTTPServer
from pathlib import Path

from coughbook.cli import main
from coughbook.datasets import CORPORA
from coughbook.datasets.corpus import Item, Release
from tests.datasets.layouts import WRITERS
from tests.server import Handler


def fetch(arguments):
    [name] = [word for word in arguments if word in WRITERS]
    with tempfile.TemporaryDirectory() as scratch:
        WRITERS[name](Path(scratch, "corpus"))
        body = Path(shutil.make_archive(f"{scratch}/all", "zip", f"{scratch}/corpus")).read_bytes()
    server = HTTPServer(("127.0.0.1", 0), Handler)
    server.files, server.faults, server.asked = {"all.zip": body}, [], []
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    item = Item({"all.zip": f"md5:{hashlib.md5(body).hexdigest()}"})
    release = Release(url=url + "/{}", items=(item,), size=10**6, room=10**6)
    CORPORA[name] = replace(CORPORA[name], releases=dict.fromkeys(CORPORA[name].releases, release))
    main([*arguments, "--mirror", url])


if __name__ == "__main__":
    fetch(sys.argv[1:])
