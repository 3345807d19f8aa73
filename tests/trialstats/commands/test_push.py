"""Against a stand-in that gives whatever answers a test needs. tests/system has the real server."""

import json
import shutil
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from trialstats import cli
from trialstats.client import Client
from trialstats.commands import CommandError, push

TOKEN = "trialstats_" + "a" * 64
TRIAL = {"name": "SIMULATED", "plan_version": 1, "views": ["open", "dummy"], "file_endings": [".csv"]}
EXTRACT = {"id": "E", "number": 1, "page": "/extracts/E/", "tables": [], "findings": [], "changes": []}
RUN = {"id": "R", "status": "running", "progress": "Analysing", "findings": [], "page": "/reports/R/"}
FINDING = {"severity": "warning", "file": "a.csv", "place": "", "message": "M", "access": "sealed", "unblinds": True}


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self):
        size = int(self.headers.get("Content-Length", 0))
        if len(self.rfile.read(size)) < size:
            return
        path = self.path.removeprefix("/api/v1/")
        self.server.asked.append(path)
        answers = self.server.answers[path]
        status, body = answers.pop(0) if len(answers) > 1 else answers[0]
        self.send_response(status)
        self.send_header("Content-Type", "application/json" if isinstance(body, dict) else "text/html")
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    do_POST = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.address, server.asked = f"http://127.0.0.1:{server.server_port}", []
        server.answers = {
            "trial": [(200, TRIAL)],
            "extracts": [(201, EXTRACT)],
            "extracts/E/accept": [(200, EXTRACT)],
            "runs": [(202, RUN)],
            "runs/R": [(200, RUN | {"status": "finished"})],
        }
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def pushed(server, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("TRIALSTATS_TOKEN", TOKEN)
    monkeypatch.setattr(push, "LONGEST_PAUSE", 0.001)
    (tmp_path / "a.csv").write_text("id\n1\n")
    (tmp_path / "cutoff.txt").write_text("2024-03-31")

    def pushed(*arguments, extract=tmp_path, address=server.address):
        try:
            status = cli.main(["push", str(extract), "--server", address, *map(str, arguments)])
        except SystemExit as stop:
            status = stop.code
        said = "".join(capsys.readouterr())
        assert TOKEN not in said
        return status, said

    return pushed


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_no_redirect_is_followed(server, pushed, status):
    server.answers["trial"] = [(status, "")]
    assert (pushed()[0], server.asked) == (4, ["trial"])


@pytest.mark.parametrize("answer", [(200, "A sign-in page"), (200, {}), (502, "Bad gateway"), (500, {"error": "E"})])
def test_a_failing_or_foreign_server_is_sent_no_data(server, pushed, answer):
    server.answers["trial"] = [answer]
    assert (pushed()[0], server.asked) == (4, ["trial"])


def test_a_server_that_is_down(pushed):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        status, said = pushed(address=f"http://127.0.0.1:{deaf.getsockname()[1]}")
    assert (status, "connection failed" in said) == (4, True)


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("http://trials.invalid", "Use https"),
        ("http://127.0.0.1.invalid", "Use https"),
        ("http://localhost@trials.invalid", "no user or password"),
        ("trials.invalid", "such as https://"),
        ("https://trials.invalid:port", "such as https://"),
        ("https://trials.invalid/trials/1/", "address alone"),
    ],
)
def test_an_unsafe_address_is_refused_before_any_connection(address, words):
    with pytest.raises(CommandError, match=words):
        Client(address, TOKEN)


def test_loopback_never_goes_by_a_proxy(server, pushed, monkeypatch):
    monkeypatch.setenv("http_proxy", server.address)
    for name in ("no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    assert (pushed()[0], server.asked) == (0, ["trial", "extracts", "extracts/E/accept"])


def test_the_token_comes_from_a_file_or_the_environment_only(pushed, tmp_path, monkeypatch):
    monkeypatch.delenv("TRIALSTATS_TOKEN")
    assert "TRIALSTATS_TOKEN" in pushed()[1]
    assert pushed("--token-file", TOKEN)[0] == 2
    (file := tmp_path / ".token").write_text(f"{TOKEN}\r\n", encoding="utf-8-sig")
    assert pushed("--token-file", file)[0] == 0
    assert "would be uploaded" in pushed("--token-file", shutil.copy(file, tmp_path / "token.csv"))[1]
    file.write_text(TOKEN[:-1])
    assert "one whole token" in pushed("--token-file", file)[1]


def test_an_extract_that_could_unblind_is_held(server, pushed):
    server.answers["extracts"] = [(201, EXTRACT | {"findings": [FINDING]})]
    status, said = pushed("--run", "open")
    assert (status, server.asked, "Warning (sealed): a.csv: M" in said) == (5, ["trial", "extracts"], True)
    assert (pushed("--accept", "always")[0], server.asked[-1]) == (0, "extracts/E/accept")


def test_a_failed_run_does_not_stop_the_next(server, pushed):
    server.answers["runs/R"].insert(0, (200, RUN | {"status": "failed", "findings": [FINDING | {"message": "\x1bc"}]}))
    status, said = pushed("--run", "open", "--run", "dummy")
    assert (status, "open run failed" in said, "dummy run finished" in said, "\x1b" in said) == (1, True, True, False)


def test_waiting_bears_a_restart_but_not_for_ever(server, pushed):
    server.answers["runs/R"][:0] = [(502, "Bad gateway")] * 3
    assert pushed("--run", "open")[0] == 0
    server.answers["runs/R"] = [(502, "Bad gateway")]
    assert pushed("--run", "open")[0] == 4
    server.answers["runs/R"] = [(200, RUN)]
    status, said = pushed("--run", "open", "--timeout", "0.001")
    assert (status, "carries on" in said) == (4, True)


def test_a_file_that_changes_is_never_sent_whole(server, tmp_path):
    (table := tmp_path / "a.csv").write_text("id\n1\n")
    with pytest.raises(CommandError, match="changed"):
        Client(server.address, TOKEN).upload([table], "2024-03-31", lambda *_: table.write_text("id\n1\n2\n"))
    assert server.asked == []


def test_faults_in_what_is_given(server, pushed, tmp_path):
    (empty := tmp_path / "empty").mkdir()
    for (status, said), words in [
        (pushed(extract=tmp_path / "absent"), "no such file or folder"),
        (pushed(extract=tmp_path / "a.csv"), "--cutoff"),
        (pushed("--cutoff", "2024-03-31", extract=empty), "no data file"),
        (pushed("--out", empty), "needs --run"),
        (pushed("--run", "open", "--accept", "never"), "accepted extract"),
    ]:
        assert (status, words in said) == (2, True), said
    assert "extracts" not in server.asked
