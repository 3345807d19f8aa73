"""People who use the pages, and remember all that they were sent."""

import re
from html import unescape
from urllib.parse import urldefrag, urljoin

from django.urls import reverse

from monitoring.reports import worker
from tests.downloads import words_in
from tests.monitoring.life_cycle.conduct import locked_first_and_audited

LINK = re.compile(r'(?:href|data-progress)="([^"]+)"')
SLOW = re.compile(r"\.(html|pdf|docx|zip)$|/parts/")
TOKEN = re.compile(r'value="\w{64}"')


class Person:
    def __init__(self, client, committing):
        self.client, self.committing = client, committing
        self.client.raise_request_exception = False
        self.received = []
        """Each answer, with the route that gave it."""

    def get(self, address):
        """Waits, if it must, for a worker to make the file."""
        with self.committing(execute=True):
            response = self._keep(self.client.get(address, follow=True))
        if response.status_code != 202:
            return response
        worker.work_once()
        return self._keep(self.client.get(address))

    def send(self, route, subject, **fields):
        """Posts a form, and returns the page that this leads to."""
        with self.committing(execute=True), locked_first_and_audited(route):
            response = self._keep(self.client.post(reverse(route, args=[subject]), fields))
        return self.get(response.url) if response.status_code == 302 else response

    def do(self, route, subject, **fields):
        """Like `send`, but it must succeed. Returns the id in the address that it leads to."""
        page = self.send(route, subject, **fields)
        assert (page.status_code, page.request["REQUEST_METHOD"]) == (200, "GET"), page.text
        assert not [message for message in page.context["messages"] if message.level_tag == "error"], page.text
        return next(iter(page.resolver_match.kwargs.values()))

    def crawl(self):
        """Every page and download that links lead to, by address, without the tokens that differ each time.

        Downloads that are slow to make are only listed.
        """
        found, waiting = {}, ["/"]
        while waiting:
            address = waiting.pop()
            if address in found or not address.startswith("/") or address.startswith("/static/"):
                continue
            if SLOW.search(address):
                found[address] = ""
                continue
            response = self.get(address)
            assert response.status_code == 200, address
            found[address] = TOKEN.sub("", response.text)
            if "Content-Disposition" not in response:
                waiting += [urldefrag(urljoin(address, unescape(link))).url for link in LINK.findall(response.text)]
        return found

    def _keep(self, response):
        answer = f"{response.headers}\n{response.cookies}\n{words_in(response.content)}"
        self.received.append((response.resolver_match, answer))
        return response
