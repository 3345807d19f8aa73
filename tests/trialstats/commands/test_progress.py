import io
import re
import sys
from threading import Event

import pytest

from trialstats.commands import progress


class Stream(io.StringIO):
    def __init__(self, is_terminal):
        super().__init__()
        self.is_terminal, self.written = is_terminal, Event()

    def isatty(self):
        return self.is_terminal

    def flush(self):
        self.written.set()


def shown(monkeypatch, is_terminal):
    monkeypatch.setattr(sys, "stderr", stream := Stream(is_terminal))
    monkeypatch.setattr(progress, "TERMINAL_SECONDS" if is_terminal else "LOG_SECONDS", 0.001)
    with pytest.raises(KeyError), progress.Progress("Reading"):
        assert stream.written.wait(10)
        raise KeyError
    return stream.getvalue()


def test_a_terminal_gets_one_line_that_is_wiped_even_after_a_fault(monkeypatch):
    assert re.fullmatch(r"(\rReading \(0:\d\d\))+\r {14}\r", shown(monkeypatch, True))


def test_a_log_gets_plain_lines(monkeypatch):
    assert re.fullmatch(r"(Reading \(0:\d\d\)\n)+", shown(monkeypatch, False))


def test_quick_work_says_nothing(capsys):
    with progress.Progress("Reading"):
        pass
    assert capsys.readouterr() == ("", "")
