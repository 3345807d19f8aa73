"""An independent statistician, who reaches the server only over HTTP: by its pages, and by its API."""

import csv
import json
import re
from base64 import b32decode
from html import escape
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from typing import NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django_otp.oath import totp

from tests.system.faults import simulated
from tests.system.processes import PATIENCE, eventually

PASSWORD = "a few unrelated words"
ROLE = "independent-statistician"
UNDER_WAY = ("queued", "running")


class Answer(NamedTuple):
    status: int
    text: str
    location: str

    def json(self, status=200):
        assert self.status == status, self.text
        return json.loads(self.text)

    def redirect(self):
        assert self.status == 302, self.text
        return self.location


class Statistician:
    def __init__(self, port):
        self.port, self.cookies = port, {}

    def request(self, method, path, fields=None, token=""):
        cookies = "; ".join(f"{name}={value}" for name, value in dict(self.cookies).items())
        headers = {"Authorization": f"Bearer {token}"} if token else {"Cookie": cookies}
        body = None if fields is None else encode_multipart(BOUNDARY, fields)
        connection = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path, body, headers | ({"Content-Type": MULTIPART_CONTENT} if body else {}))
            response = connection.getresponse()
            for cookie in map(SimpleCookie, response.headers.get_all("Set-Cookie", [])):
                self.cookies.update({name: morsel.coded_value for name, morsel in cookie.items()})
            return Answer(response.status, response.read().decode(), response.getheader("Location", ""))
        finally:
            connection.close()

    def get(self, path):
        return self.request("GET", path)

    def post(self, path, **fields):
        return self.request("POST", path, {"csrfmiddlewaretoken": self.cookies["csrftoken"], **fields})

    def make_first_account(self, path):
        self.get(path)
        person = {"name": "Independent statistician", "email": "first@example.org"}
        self.post(path, **person, password=PASSWORD, repeated=PASSWORD).redirect()
        key = re.search(r'id="key">([^<]+)', self.get("/account/second-factor/").text)[1].replace(" ", "")
        enrolled = self.post("/account/second-factor/", current=PASSWORD, code=f"{totp(b32decode(key)):06}")
        assert "Your recovery codes" in enrolled.text


class Trial:
    """A new one, with a plan. It remembers what the server has acknowledged, for the checks after each test."""

    def __init__(self, person, name, outputs):
        self.person, self.name, self.outputs = person, name, outputs
        self.accepted, self.statuses = [], {}
        created = person.post("/trials/new/", name=name, role=ROLE).redirect()
        self.page = re.match(r"/trials/[^/]+/", created)[0]
        plan = SimpleUploadedFile("plan.yaml", simulated.plan(name, outputs))
        self.plan = person.post(f"{self.page}plans/new/", plan=plan).redirect().split("/")[2]
        made = person.post(f"{self.page}tokens/", name="Tests", reach="sealed", days=1)
        self.token = re.search(r"trialstats_[0-9a-f]{64}", made.text)[0]

    def get(self, path):
        return self.person.request("GET", f"/api/v1/{path}", token=self.token)

    def post(self, path, **fields):
        return self.person.request("POST", f"/api/v1/{path}", fields or None, self.token)

    def upload(self, content=None, name="participants.csv", *, by_page=False):
        fields = {"data_files": SimpleUploadedFile(name, content or simulated.participants())}
        if by_page:
            return self.person.post(f"{self.page}extracts/new/", **fields, cutoff=simulated.CUTOFF)
        return self.post("extracts", **fields, cutoff=simulated.CUTOFF)

    def accept(self, upload):
        self.accepted.append(self.post(f"extracts/{upload.json(201)['id']}/accept").json()["id"])
        return self

    def press_run(self):
        return self.person.post(f"{self.page}reports/new/", plan=self.plan, extract=self.accepted[-1], view="unblinded")

    def start(self):
        self.status(run := self.press_run().redirect().split("/")[2])
        return run

    def status(self, run):
        status, earlier = self.get(f"runs/{run}").json()["status"], self.statuses.get(run, "queued")
        assert earlier in (*UNDER_WAY, status), "a run must end only once"
        self.statuses[run] = status
        return status

    def ending(self, run):
        eventually(lambda: self.status(run) not in UNDER_WAY, f"the {self.name} trial's run to end")
        return self.status(run)

    def failure(self, run):
        """Its cause, once it has failed, and its page gives the reason and a button to try again."""
        assert self.ending(run) == "failed"
        state, page = self.get(f"runs/{run}").json(), self.person.get(f"/reports/{run}/").text
        assert state["reason"] and escape(state["reason"]) in page and f"/reports/{run}/retry/" in page
        return state["cause"]

    def retry(self, run):
        self.status(again := self.post(f"runs/{run}/retry").json(202)["id"])
        return again

    def numbers(self, run):
        """Once it has finished."""
        assert self.ending(run) == "finished"
        answer = self.get(f"runs/{run}/results.csv")
        assert answer.status == 200, answer.text
        return answer.text

    def shows_no_report(self, run):
        parts = [self.person.get(f"/reports/{run}/{part}") for part in ("results.csv", "report.html", "release/")]
        answers = [*parts, self.get(f"runs/{run}/results.csv")]
        page = self.person.get(f"/reports/{run}/")
        assert page.status == 200
        shown = [word for word in simulated.DATA_WORDS for answer in (page, *answers) if word in answer.text]
        return not shown and all(answer.status in (302, 404, 409) for answer in answers)

    def audit_trail(self):
        return list(csv.DictReader(self.person.get(f"{self.page}audit/trail.csv").text.splitlines()))

    def audited(self, words):
        """How many entries of the audit trail start with these words."""
        return sum(entry["event"].startswith(words) for entry in self.audit_trail())
