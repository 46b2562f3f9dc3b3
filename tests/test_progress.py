import threading
import time

from coughbook import progress
from coughbook.progress import progress_bar


def test_a_long_wait_shows_a_bar_on_standard_error(monkeypatch, capsys):
    monkeypatch.delenv("COUGHBOOK_PROGRESS")
    clock = [time.time()]
    monkeypatch.setattr("tqdm.std.time", lambda: clock[0])
    with progress_bar("Extracting features", 4) as bar:
        clock[0] += 60
        bar.update(3)
    printed = capsys.readouterr()
    assert "Extracting features" in printed.err
    assert "3/4" in printed.err
    assert printed.out == ""


def test_the_bar_is_drawn_again_while_no_step_ends(monkeypatch):
    monkeypatch.delenv("COUGHBOOK_PROGRESS")
    monkeypatch.setattr(progress, "_TICK", 0.01)
    bar, drawn, before = progress_bar("Fitting", 1), threading.Event(), set(threading.enumerate())
    monkeypatch.setattr(bar, "refresh", lambda nolock: drawn.set())
    with progress.ticking(bar):
        assert drawn.wait(30)
    assert set(threading.enumerate()) <= before
