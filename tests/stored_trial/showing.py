"""Writes into a folder what the server that the environment names shows its independent statistician.

Pages and documents are reduced to their words, so that a later release may change their markup and style.
"""

import re
import sys
from html import unescape
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import django


def lines(markup, ends):
    """One for each element that has a tag among `ends`."""
    markup = re.sub(r"<(script|style|svg)\b.*?</\1>", "", markup, flags=re.DOTALL)
    found = (" ".join(unescape(re.sub(r"<[^>]*>", " ", part)).split()) for part in re.split(f"</(?:{ends})>", markup))
    return "".join(f"{line}\n" for line in found if line)


def signed_in():
    from django.test import Client

    from monitoring.access.models import User
    from monitoring.accounts import codes, sessions
    from monitoring.accounts.models import Authenticator

    user, client = User.objects.get(email="independent-statistician@example.org"), Client(headers={"Host": "localhost"})
    client.force_login(user)
    authenticator, _ = Authenticator.objects.get_or_create(user=user, defaults={"key": codes.key_from("tests")})
    session = client.session
    session[sessions.PASSED] = str(authenticator.pk)
    session.save()
    return client


def shown():
    from django.urls import reverse

    from analyses.report.formats import FORMATS
    from monitoring.reports.edition import Edition
    from monitoring.reports.models import Run

    client, reports = signed_in(), Run.objects.released().order_by("released_at")

    def fetch(method, route, subject):
        response = method(reverse(route, args=[subject]))
        assert response.status_code == 200, route
        return response.getvalue()

    for number, run in enumerate(reports, 1):
        name, page = f"{number}-{run.view}", fetch(client.get, "report", run.pk).decode()
        yield f"{name}-page.txt", lines("".join(re.findall(r"<table.*?</table>", page, re.DOTALL)), "tr|caption")
        yield f"{name}-results.csv", fetch(client.get, "results-csv", run.pk).decode()
        yield f"{name}-html.txt", lines(fetch(client.get, "report-html", run.pk).decode(), r"tr|caption|p|li|dd|h\d")
        if run.is_final:
            word = ZipFile(BytesIO(FORMATS["docx"].render(Edition.of(run).results())))
            yield f"{name}-docx.txt", lines(word.read("word/document.xml").decode(), "w:p")

    archive = ZipFile(BytesIO(fetch(client.post, "archive", reports[0].trial_id)))
    for entry in archive.namelist():
        name = entry.partition("/")[2]
        if name.startswith(("meetings/", "blind/")) or name in ("plans.csv", "reports.csv", "people.csv", "code.json"):
            yield f"archive-{name.replace('/', '-')}", archive.read(entry).decode()
        elif name == "manifest.sha256":
            uploads = re.findall(r".*  (?:plans|extracts|allocations)/.*\n", archive.read(entry).decode())
            yield "archive-uploads.sha256", "".join(uploads)


if __name__ == "__main__":
    django.setup()
    Path(sys.argv[1]).mkdir()
    for name, text in shown():
        Path(sys.argv[1], name).write_text(text.replace("\r\n", "\n"), encoding="utf-8", newline="\n")
