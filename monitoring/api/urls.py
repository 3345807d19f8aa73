from django.urls import path

from monitoring.api.views import extracts, runs, tokens, trial

urlpatterns = [
    path("trials/<uuid:trial_id>/tokens/", tokens.tokens, name="tokens"),
    path("tokens/<uuid:token_id>/revoke/", tokens.revoke_token, name="revoke-token"),
    path("api/v1/trial", trial.read_trial, name="api-trial"),
    path("api/v1/extracts", extracts.upload_extract, name="api-upload-extract"),
    path("api/v1/extracts/<uuid:extract_id>", extracts.read_extract, name="api-extract"),
    path("api/v1/extracts/<uuid:extract_id>/accept", extracts.accept_extract, name="api-accept-extract"),
    path("api/v1/extracts/<uuid:extract_id>/discard", extracts.discard_extract, name="api-discard-extract"),
    path("api/v1/runs", runs.start_run, name="api-start-run"),
    path("api/v1/runs/<uuid:run_id>", runs.read_run, name="api-run"),
    path("api/v1/runs/<uuid:run_id>/cancel", runs.cancel_run, name="api-cancel-run"),
    path("api/v1/runs/<uuid:run_id>/retry", runs.retry_run, name="api-retry-run"),
    path("api/v1/runs/<uuid:run_id>/results.csv", runs.download_results, name="api-results"),
    path("api/<path:rest>", trial.unknown_address, name="api-unknown"),
]
