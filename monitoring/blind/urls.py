from django.urls import path

from monitoring.blind.views import code, end, state

urlpatterns = [
    path("trials/<uuid:trial_id>/blind/", state.blind, name="blind"),
    path("trials/<uuid:trial_id>/blind/dmc-view/", state.set_dmc_view, name="set-dmc-view"),
    path("trials/<uuid:trial_id>/blind/requests/", code.requests, name="code-requests"),
    path("trials/<uuid:trial_id>/blind/code/", code.code, name="code"),
    path("code-requests/<uuid:request_id>/decide/", code.decide, name="decide-on-code"),
    path("trials/<uuid:trial_id>/blind/lock/", end.lock, name="lock-data"),
    path("trials/<uuid:trial_id>/blind/unlock/", end.unlock, name="unlock-data"),
    path("trials/<uuid:trial_id>/blind/propose/", end.propose, name="propose-unblinding"),
    path("unblindings/<uuid:proposal_id>/agree/", end.agree, name="agree-to-unblinding"),
    path("unblindings/<uuid:proposal_id>/withdraw/", end.withdraw, name="withdraw-unblinding"),
]
