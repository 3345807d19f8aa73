"""One-time codes: RFC 6238 for apps, and random ones for recovery."""

import secrets
from base64 import b32decode, b32encode
from hashlib import sha256
from textwrap import wrap
from urllib.parse import quote, urlencode

import segno
from django.utils.crypto import salted_hmac
from django_otp.oath import TOTP

ISSUER = "trialstats"
# No 0, 1, i, l or o, which are misread on paper. Sixteen hold 79 bits, enough for an unsalted digest.
_ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz"


def key_from(seed: str) -> str:
    """A key that is not yet confirmed is derived, so that the session, stored in clear, need hold only the seed."""
    return b32encode(salted_hmac("authenticator key", seed, algorithm="sha256").digest()[:20]).decode()


def qr_code(key: str, email: str) -> str:
    """A data: address, so that the key is in no request."""
    address = f"otpauth://totp/{ISSUER}:{quote(email, safe='')}?{urlencode({'secret': key, 'issuer': ISSUER})}"
    return segno.make_qr(address, error="m").svg_data_uri(light="#fff", omitsize=True)


def matching_step(key: str, code: str, after: int = 0) -> int | None:
    """The half-minute to which a code belongs. The app's clock may be one step out."""
    digits, totp = _plain(code), TOTP(b32decode(key))
    if len(digits) == 6 and digits.isdecimal() and totp.verify(int(digits), tolerance=1, min_t=after + 1):
        return int(totp.t())
    return None


def new_recovery_code() -> str:
    return "-".join(wrap("".join(secrets.choice(_ALPHABET) for _ in range(16)), 4))


def digest_of(recovery_code: str) -> str:
    return sha256(_plain(recovery_code).encode()).hexdigest()


def _plain(code: str) -> str:
    return "".join(filter(str.isalnum, code)).lower()
