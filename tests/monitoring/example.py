"""A tiny simulated trial. Its arms and its outcome have names that are easy to search a page for."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

PASSWORD = "correct horse battery"
CUTOFF = date(2024, 3, 31)
SECRETS = ("Zorbamab", "Dummypill", "Flareup")

PLAN = """\
format: 1
trial: {title: A simulated trial, sap_version: "1.0"}
tables:
  participants:
    id: id
    columns:
      arm: {type: category, levels: [Dummypill, Zorbamab]}
      age: {type: number, label: Age, range: [18, 100]}
      flare: {type: boolean, label: Flareup, access: closed}
design:
  factors:
    treatment: {allocated: arm}
sections:
  - title: Participants
    open: true
    outputs:
      - {id: baseline, kind: summary, variables: [age]}
  - title: Outcomes
    outputs:
      - {id: outcome, kind: summary, variables: [flare]}
"""
AMENDED_PLAN = PLAN.replace('"1.0"', '"1.1"')
LOOSER_PLAN = PLAN.replace(", access: closed", "")

DATA = """\
id,arm,age,flare
1,Dummypill,40,yes
2,Dummypill,50,yes
3,Dummypill,60,no
4,Zorbamab,45,no
5,Zorbamab,55,no
6,Zorbamab,65,yes
"""
DATA_WITH_STRAY_ARM = DATA.replace("6,Zorbamab", "6,Strayarm")


def file(text=DATA, name="participants.csv"):
    return SimpleUploadedFile(name, text.encode())
