"""Every kind of page, in Chromium. The pages come from the route tables, so a new route joins by itself.

Django refuses to query while Playwright's event loop runs. So each page is fetched first, with its headers, and then
played to the browser, which reaches no network at all.
"""

import shutil
from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.contrib.staticfiles import finders
from django.urls import reverse
from playwright.sync_api import sync_playwright

from monitoring.access.roles import Role
from monitoring.reports.models import Run
from tests.monitoring.answers import ACCEPTED, PAGE, STATES
from tests.monitoring.test_routes import answers_in, enter, first_account_token, undone, world  # noqa: F401
from trialstats import demonstration, examples

HOST = "trialstats.invalid"
READERS = {"independent_statistician", "dmc_chair", "coordinator", "signed_out"}


def fetch(client, method, path):
    cookies = {name: cookie.value for name, cookie in client.cookies.items()}
    with undone():
        response = getattr(client, method)(path)
    client.cookies.clear()
    client.cookies.load(cookies)
    return response


def is_page(response):
    return response.templates and "Content-Disposition" not in response and "text/html" in response["Content-Type"]


def requests(answer):
    """Each way to get a page from a route. One refusal stands for all."""
    for who in sorted(answer.allowed & READERS) or sorted(answer.allowed)[:1]:
        yield from ((who, method) for method in ("get", "post") if getattr(answer, method) in (PAGE, ACCEPTED))
    if answer.route == "invite":
        yield from [("tmg_member", "get"), ("outsider", "get"), ("coordinator", "put")]


def kinds_of_page(world, clients):  # noqa: F811
    """One for each route and set of templates, open and closed, empty and with a form's errors."""
    pages = {}
    for state in STATES:
        with undone():
            arguments = enter(state, world)
            for answer in answers_in(state):
                path = reverse(answer.route, args=arguments[answer.subject])
                for who, method in requests(answer):
                    if is_page(response := fetch(clients[who], method, path)):
                        templates = frozenset(template.name for template in response.templates)
                        kind = (answer.route, templates, 'class="closed-banner"' in response.text, method)
                        pages.setdefault(kind, (f"{method} {answer.route} as {who}, {state}", path, response))
    return list(pages.values())


def findings(pages):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or pytest.skip("Chromium is not installed")
    found, axe = [], Axe()

    def answer(route):
        address = urlsplit(route.request.url)
        if address.netloc != HOST:
            found.append(f"{name}: asks for {route.request.url}")
            route.abort()
        elif address.path == path:
            # As 200, since a browser reports the status of an error page as an error.
            route.fulfill(headers=dict(response.headers), body=response.content)
        elif "/progress/" in address.path:
            route.fulfill(json={"under_way": True, "text": "Waiting for a worker"})
        elif file := finders.find(address.path.removeprefix("/static/")):
            route.fulfill(path=file)
        else:
            route.fulfill(status=404)

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        tab = browser.new_page(viewport={"width": 1280, "height": 900})
        tab.route("**/*", answer)
        tab.on("console", lambda message: message.type == "error" and found.append(f"{name}: {message.text}"))
        tab.on("pageerror", lambda error: found.append(f"{name}: {error}"))
        for name, path, response in pages:  # noqa: B007
            tab.goto(f"https://{HOST}{path}")
            for chart in tab.locator(".report-chart:visible").all():
                chart.scroll_into_view_if_needed()
                chart.locator(".main-svg").first.wait_for()
            found += [
                f"{name}: {violation['id']} at {[node['html'][:120] for node in violation['nodes'][:3]]}"
                for violation in axe.run(tab).response["violations"]
                if violation["impact"] in ("serious", "critical")
            ]
    return found


def test_every_kind_of_page(world, cast, client_of):  # noqa: F811
    clients = {who: client_of(user) for who, user in vars(cast).items()} | {"signed_out": client_of(None)}
    pages = kinds_of_page(world, clients)
    templates = {template.name for _, _, response in pages for template in response.templates}
    assert {"403.html", "404.html", "405.html", "reports/making.html", "reports/report.html"} <= templates
    assert not (found := findings(pages)), "\n".join(found)


def test_an_examples_reports_and_dashboard(client_of, tmp_path):
    """The route tables' trial is too small to have figures."""
    people = demonstration.people()
    demonstration.load(examples.named("dressing"), people, tmp_path / "example")
    tmg, dmc = client_of(people[Role.TMG_MEMBER]), client_of(people[Role.DMC_MEMBER])
    visits = [(dmc, run) for run in Run.objects.all()] + [(tmg, Run.objects.first().trial)]
    pages = [(str(each), each.get_absolute_url(), client.get(each.get_absolute_url())) for client, each in visits]
    assert [response.status_code for _, _, response in pages] == [200] * 3
    assert not (found := findings(pages)), "\n".join(found)


def test_the_browser_would_notice(client_of):
    response = client_of(None).get(reverse("sign-in"))
    del response["Content-Security-Policy"]
    faults = '<img src="https://elsewhere.invalid/a.png"><script>throw Error("Broken")</script></main>'
    response.content = response.text.replace("</main>", faults)
    found = "\n".join(findings([("sign-in", reverse("sign-in"), response)]))
    assert all(words in found for words in ("asks for https://elsewhere.invalid", "Broken", "image-alt"))
