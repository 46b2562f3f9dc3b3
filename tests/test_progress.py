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


def test_a_log_gets_the_bar_of_a_step_that_took_a_few_seconds(monkeypatch, capsys):
    monkeypatch.delenv("COUGHBOOK_PROGRESS")
    clock = [time.time()]
    monkeypatch.setattr("tqdm.std.time", lambda: clock[0])
    for label, seconds in (("Quick", 0.5), ("Slower", 3)):
        with progress.ticking(progress_bar(label, 4)) as bar:
            clock[0] += seconds
            bar.update(4)
    printed = capsys.readouterr().err
    assert "Quick" not in printed
    assert "Slower: 100%" in printed
    assert printed.endswith("\n")


def test_a_counter_speaks_only_after_a_wait_and_never_when_off(monkeypatch, capsys):
    monkeypatch.delenv("COUGHBOOK_PROGRESS")
    clock = [0]
    monkeypatch.setattr(progress, "monotonic", lambda: clock[0])
    begin = progress.counter("notes: cell", 5)
    for step, clock[0] in enumerate([1, 25, 30, 46], 1):
        begin(step)
    monkeypatch.setenv("COUGHBOOK_PROGRESS", "off")
    clock[0] = 100
    begin(5)
    assert capsys.readouterr().err == "notes: cell 2 of 5\nnotes: cell 4 of 5\n"
