"""`trialstats push`, and the size gate, against a real server."""

import json
import shutil
import socket
import subprocess
from http.client import HTTPResponse
from urllib.parse import urlsplit

from tests.monitoring import example
from tests.system.processes import FIRST_ACCOUNT, PATIENCE, TRIALSTATS, environment


def answer_before_the_body(server, path, *headers, start=b""):
    """To a request that promises far more than it has sent."""
    with socket.create_connection((server.hostname, server.port), PATIENCE) as connection:
        connection.sendall("\r\n".join([f"POST {path} HTTP/1.1", "Host: 127.0.0.1", *headers, "", ""]).encode() + start)
        with HTTPResponse(connection) as response:
            response.begin()
            return response.status, response.read()


def test_a_nightly_export(start, visitor, tmp_path):
    server = urlsplit(start("serve", "--port", "0").wait_for(FIRST_ACCOUNT)[0])
    statistician, export, out = visitor(), tmp_path / "export", tmp_path / "out"
    export.mkdir()
    (export / "plan.yaml").write_text(example.PLAN)
    (export / "cutoff.txt").write_text("2024-03-31\n")
    table = export / "participants.csv"
    # Large enough to have to pass the gate.
    table.write_text(example.DATA.replace(",40,", ",140,") + "\n" * 600_000)
    statistician.make_first_account(server.geturl(), "Trial statistician")
    statistician.create_trial("Nightly", "Trial statistician")
    statistician.upload(export / "plan.yaml", [table], "2024-03-31")
    statistician.press("Tokens")
    statistician.field("Name").fill("Nightly export")
    statistician.press("Make token")
    token = statistician.field("Token").input_value()

    def push(*arguments):
        command = [*TRIALSTATS, "push", *arguments, "--server", f"http://{server.netloc}"]
        done = subprocess.run(command, env=environment(TRIALSTATS_TOKEN=token), capture_output=True, text=True)
        assert token not in done.stdout + done.stderr
        return done.returncode, done.stdout + done.stderr

    status, said = push(export, "--run", "open", "--out", out)
    assert status == 0, said
    for words in ("as not data files: plan.yaml", "6 rows", "Warning: participants.csv", "Accepted as extract 2"):
        assert words in said
    assert "baseline,age" in (out / "open-results.csv").read_text()
    assert (out / "open-results.csv").stat().st_mode & 0o077 == 0

    status, said = push(shutil.make_archive(tmp_path / "zipped", "zip", export), "--accept", "never")
    assert (status, "waits for you" in said) == (0, True), said
    status, said = push(export, "--run", "dummy", "--out", out)
    assert (status, "Uploading" in said, list(out.iterdir())) == (3, False, [])
    table.write_text(example.DATA.replace(",40,", ",forty,"))
    status, said = push(table, "--cutoff", "2024-03-31")
    assert (status, "Error: participants.csv" in said, "forty" in said) == (2, True, True), said

    statistician.press("Back to your tokens", "Revoke Nightly export")
    assert "It was revoked" in statistician.text()
    assert push(export) == (3, "This token was revoked. Make another on the trial's Tokens page.\n")

    large, revoked = "Content-Length: 500000000", f"Authorization: Bearer {token}"
    status, body = answer_before_the_body(server, "/api/v1/extracts", large, revoked, "Expect: 100-continue")
    assert (status, "revoked" in json.loads(body)["error"]) == (401, True)
    assert answer_before_the_body(server, "/api/v1/extracts", large)[0] == 401
    assert answer_before_the_body(server, "/sign-in/", large)[0] == 403
    chunk = b"10000000\r\n".ljust(2**19, b"x")
    assert answer_before_the_body(server, "/api/v1/extracts", "Transfer-Encoding: chunked", start=chunk)[0] == 401
