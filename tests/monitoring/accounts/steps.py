"""What a person does with their account, through the pages."""

import re
from base64 import b32decode

from django.test import Client
from django.urls import reverse
from django_otp.oath import totp

from tests.monitoring.example import PASSWORD

NEW_PASSWORD = {"password": "an entirely new phrase", "repeated": "an entirely new phrase"}


def try_password(email, password):
    return Client().post(reverse("sign-in"), {"username": email, "password": password})


def signed_in(user, password=PASSWORD):
    answer = try_password(user.email, password)
    assert answer.status_code == 302
    return answer.client


def lands_on(client, path="/"):
    return client.get(path, follow=True).resolver_match.url_name


def offered_key(client):
    return re.search(r'id="key">([^<]+)', client.get(reverse("enrol")).text)[1].replace(" ", "")


def code(key, drift=0):
    return f"{totp(b32decode(key), drift=drift):06}"


def recovery_codes(response):
    return re.findall(r"<li><code>([^<]+)", response.text)


def enrol(client):
    key = offered_key(client)
    return key, recovery_codes(client.post(reverse("enrol"), {"code": code(key), "current": PASSWORD}))


def enter(client, code):
    return client.post(reverse("enter-code"), {"code": code})
