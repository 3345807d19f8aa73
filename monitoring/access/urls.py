from django.urls import path

from monitoring.access.views import accounts, invitations, people, trials

urlpatterns = [
    path("first-account/<str:token>/", accounts.first_account, name="first-account"),
    path("join/<str:token>/", invitations.invitation, name="invitation"),
    path("trials/new/", trials.new_trial, name="new-trial"),
    path("trials/<uuid:trial_id>/people/", people.people, name="people"),
    path("trials/<uuid:trial_id>/people/invite/", people.invite, name="invite"),
    path("trials/<uuid:trial_id>/people/statistician/", people.take_statistician_role, name="take-statistician-role"),
    path("invitations/<uuid:invitation_id>/withdraw/", people.withdraw_invitation, name="withdraw-invitation"),
    path("roles/<uuid:membership_id>/approve/", people.approve_role, name="approve-role"),
    path("roles/<uuid:membership_id>/end/", people.end_role, name="end-role"),
]
