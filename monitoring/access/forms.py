from django import forms
from django.contrib.auth import password_validation

from monitoring.access.roles import Role

PASSWORD_ADVICE = "At least 12 characters. A few unrelated words work well."


def _new_password(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class NewPasswordForm(forms.Form):
    password = _new_password("New password", PASSWORD_ADVICE)
    repeated = _new_password("Repeat the new password")

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        password_validation.validate_password(password)
        return password

    def clean_repeated(self) -> str:
        repeated: str = self.cleaned_data["repeated"]
        if repeated != self.cleaned_data.get("password", repeated):
            raise forms.ValidationError("The two passwords differ.")
        return repeated


class NewcomerForm(NewPasswordForm):
    name = forms.CharField(label="Your name", max_length=150, widget=forms.TextInput({"autocomplete": "name"}))
    password = _new_password("Password", PASSWORD_ADVICE)
    repeated = _new_password("Repeat the password")
    field_order = ["name"]


class FirstAccountForm(NewcomerForm):
    email = forms.EmailField(label="E-mail address", max_length=254)
    field_order = ["name", "email"]


class TrialForm(forms.Form):
    name = forms.CharField(label="Trial name", max_length=200, help_text="The short name that its committees use.")
    role = forms.TypedChoiceField(
        label="Your role",
        choices=[
            (role, role.label) for role in (Role.COORDINATOR, Role.TRIAL_STATISTICIAN, Role.INDEPENDENT_STATISTICIAN)
        ],
        coerce=Role,
        help_text="An independent statistician sees results by arm, and takes no blinded role before final unblinding. "
        "Whichever you choose, you invite the others until the trial has a coordinator.",
    )


class InvitationForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)
    role = forms.TypedChoiceField(
        label="Role",
        choices=[
            ("", "Choose a role"),
            ("Blinded", [(role, role.label) for role in Role if not role.is_closed]),
            ("Closed: sees results by arm", [(role, role.label) for role in Role if role.is_closed]),
        ],
        coerce=Role,
    )
