from django.urls import path

from monitoring.accounts.views import own_account, resets, signing_in

urlpatterns = [
    path("sign-in/", signing_in.sign_in, name="sign-in"),
    path("sign-in/code/", signing_in.enter_code, name="enter-code"),
    path("sign-out/", signing_in.sign_out, name="sign-out"),
    path("forgot-password/", resets.forgot_password, name="forgot-password"),
    path("reset-password/<str:token>/", resets.reset_password, name="reset-password"),
    path("account/", own_account.account, name="account"),
    path("account/password/", own_account.change_password, name="change-password"),
    path("account/second-factor/", own_account.enrol, name="enrol"),
    path("account/recovery-codes/", own_account.renew_recovery_codes, name="renew-recovery-codes"),
    path("account/sign-out-elsewhere/", own_account.sign_out_elsewhere, name="sign-out-elsewhere"),
    path("account/still-here/", own_account.still_here, name="still-here"),
]
