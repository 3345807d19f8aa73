"""A person at a browser, who finds things by the words on the page."""

from base64 import b32decode

from django_otp.oath import totp
from playwright.sync_api import expect

from tests.downloads import words_in

PASSWORD = "a few unrelated words"
DRAWN = (".png", ".svg")
"""Figures, whose words are outlines. Their data are searched on the page."""
FIGURE_DATA = "plots => JSON.stringify(plots.map(plot => [plot.data, plot.layout]))"


class Visitor:
    def __init__(self, page):
        self.page = page
        self.errors = []
        self.recovery_codes = []
        self.pressed = []
        page.on("console", lambda message: message.type == "error" and self.errors.append(message.text))
        page.on("pageerror", lambda error: self.errors.append(str(error)))

    def press(self, *names):
        for name in names:
            button, link = (self.page.get_by_role(role, name=name, exact=True) for role in ("button", "link"))
            button.or_(link).first.click()
            self.pressed.append(name)

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def text(self):
        return " ".join(self.page.get_by_role("main").inner_text().split())

    def sign_in(self, address, email, password):
        self.page.goto(address)
        self.field("E-mail address").fill(email)
        self.field("Password").fill(password)
        self.press("Sign in")
        if self._is_at("Enter your code"):
            self.field("Code").fill(self.recovery_codes.pop())
            self.press("Continue")

    def enrol_if_asked(self):
        """As an authenticator app would, from the key beside the QR code."""
        if self._is_at("Set up a second factor"):
            key = b32decode(self.page.locator("#key").inner_text().replace(" ", ""))
            self.field("Current password").fill(PASSWORD)
            self.field("Six-digit code from the app").fill(f"{totp(key):06}")
            self.press("Confirm")
            assert self._is_at("Your recovery codes")
            self.recovery_codes = self.page.get_by_role("main").get_by_role("listitem").all_inner_texts()
            self.press("I have saved them")

    def make_first_account(self, link, name):
        self.page.goto(link)
        self.field("E-mail address").fill("first@example.org")
        self._introduce(name)
        self.press("Create account")

    def create_trial(self, name, role):
        self.press("Your trials", "Create a trial")
        self.field("Trial name").fill(name)
        self.field("Your role").select_option(label=role)
        self.press("Create trial")
        self.enrol_if_asked()

    def invite(self, newcomer, role):
        self.press("People", "Invite someone")
        self.field("E-mail address").fill(f"{role.replace(' ', '-')}@example.org")
        self.field("Role").select_option(label=role)
        self.press("Create invitation")
        newcomer.page.goto(self.field("Invitation link").input_value())
        newcomer._introduce(role)
        newcomer.press("Accept invitation")
        newcomer.enrol_if_asked()

    def upload(self, plan, tables, cutoff):
        self.press("Reports", "Upload a plan")
        self.field("Plan file").set_input_files(plan)
        self.press("Upload plan", "Upload an extract")
        self.field("Data files").set_input_files(tables)
        self.field("Data cut-off").fill(cutoff)
        self.press("Upload and check", "Accept extract")

    def run(self, session):
        self.press("Reports", f"Run {session} report")

    def release(self, session):
        """Waits for the progress page to turn into the report. Returns the report's address."""
        self.press("Release…", f"Release {session} report")
        expect(self.page.get_by_text("Released", exact=True)).to_be_visible()
        return self.page.url

    def read_latest(self, session, trial=""):
        self.press("Your trials")
        self.page.locator(".trial-card", has_text=trial).get_by_role("link", name=f"{session} report").first.click()
        self.page.get_by_role("article").wait_for()
        self.page.wait_for_load_state()

    def everything(self, home, first=None):
        """All that links lead to, by address: each download, and each page's source, contents and figure data.

        Starting from a trial's page, `first`, it keeps to that trial by never going home.
        """
        found, waiting = {home: ""} if first else {}, [first or home]
        while waiting:
            address = waiting.pop()
            if address in found or not address.startswith(home) or address.endswith(DRAWN):
                continue
            response = self.page.request.get(address)
            while response.status == 202:
                self.page.wait_for_timeout(500)
                response = self.page.request.get(address)
            assert response.ok, address
            found[address] = f"{response.headers}\n{words_in(response.body())}"
            if "attachment" not in response.headers.get("content-disposition", ""):
                self.page.goto(address)
                found[address] += self.figure_data() + self.page.content()
                waiting += self.page.locator("a[href]").evaluate_all("all => all.map(a => a.href.split('#')[0])")
        return found

    def figure_data(self):
        plots = self.page.locator(".js-plotly-plot")
        for chart in self.page.locator(".report-chart").all():
            chart.scroll_into_view_if_needed()
            chart.locator(".main-svg").first.wait_for()
        return plots.evaluate_all(FIGURE_DATA)

    def _is_at(self, heading):
        self.page.wait_for_load_state()
        return self.page.get_by_role("heading", level=1, name=heading, exact=True).count() > 0

    def _introduce(self, name):
        self.field("Your name").fill(name)
        self.field("Password").fill(PASSWORD)
        self.field("Repeat the password").fill(PASSWORD)
