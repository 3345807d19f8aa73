from typing import Any

from django import forms
from django.contrib import auth
from django.contrib.auth.forms import AuthenticationForm
from django.http import HttpRequest

from monitoring.access.forms import NewPasswordForm
from monitoring.access.pages import actor, submitted


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {"invalid_login": "The e-mail address or password is wrong."}


class AddressForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254, widget=forms.EmailInput({"autofocus": True}))


class ConfirmationForm(forms.Form):
    """Asks again for the password, so that an unattended browser does not hand over the account."""

    current = forms.CharField(
        label="Current password", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )
    field_order = ["current"]

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(submitted(request), **options)
        self.request = request

    def clean_current(self) -> None:
        password = self.cleaned_data["current"]
        if not auth.authenticate(self.request, username=actor(self.request).email, password=password):
            raise forms.ValidationError("The password is wrong.")


class OwnPasswordForm(ConfirmationForm, NewPasswordForm):
    pass


def _code(label: str, **attributes: object) -> forms.CharField:
    widget = forms.TextInput({"autocomplete": "one-time-code", "spellcheck": "false", **attributes})
    return forms.CharField(label=label, max_length=40, widget=widget)


class CodeForm(forms.Form):
    code = _code("Code", autofocus=True, autocapitalize="none")


class EnrolmentForm(ConfirmationForm):
    code = _code("Six-digit code from the app", inputmode="numeric")
    field_order = ["code", "current"]
