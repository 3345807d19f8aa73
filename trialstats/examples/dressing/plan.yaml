# A made-up trial, with simulated data. Adults having abdominal surgery are randomised to a standard or a
# negative-pressure dressing, and their wounds are reviewed 30 days after the operation.
format: 1
trial: {title: Simulated trial of a wound dressing, sap_version: "1.0", simulated: true}

tables:
  participants:
    id: id
    columns:
      # The allocation is sealed, because `design` names it.
      arm: {type: category, levels: {STD: Standard, NPD: Negative pressure}}
      site: {type: category, label: Site, levels: [North, East, South, West]}
      randomised: {type: date, label: Date randomised}
      age: {type: number, label: Age (years), range: [18, 100]}
      sex: {type: category, label: Sex, levels: {F: Female, M: Male}}
      bmi: {type: number, label: Body mass index (kg/m²), range: [12, 70]}
      diabetes: {type: boolean, label: Diabetes}
      urgency: {type: category, label: Operation, levels: [Planned, Emergency]}
      operated: {type: date, label: Date of operation}
      reason:
        type: category
        label: Reason for leaving
        levels: {cancelled: Operation cancelled, withdrew: Withdrew consent, lost: Lost to follow-up}
    derive:
      reviewed:
        sql: exists (select 1 from reviews where reviews.id = participants.id)
        type: boolean
        label: Reviewed at 30 days
      # These three are closed, because what they are derived from is.
      infection:
        sql: select bool_or(pus or (inflamed and antibiotics)) from reviews where reviews.id = participants.id
        type: boolean
        label: Wound infection by 30 days
      readmission:
        sql: select bool_or(readmitted) from reviews where reviews.id = participants.id
        type: boolean
        label: Readmission by 30 days
      reaction:
        sql: select bool_or(skin_reaction) from reviews where reviews.id = participants.id
        type: boolean
        label: Skin reaction to the dressing

  # Anyone may know that a review took place, but not what it found.
  reviews:
    id: id
    label: Wound reviews
    columns:
      pus: {type: boolean, label: Pus from the wound, access: closed}
      inflamed: {type: boolean, label: Wound inflamed, access: closed}
      antibiotics: {type: boolean, label: Antibiotics for the wound, access: closed}
      readmitted: {type: boolean, label: Readmitted, access: closed}
      skin_reaction: {type: boolean, label: Skin reaction, access: closed}

# Rules for the data. `trialstats check` lists the rows that break them.
checks:
  - {require: operated >= randomised, message: The operation is dated before randomisation., severity: error}
  - table: reviews
    require: participants.operated is not null
    message: The wound was reviewed, but no operation is recorded.

design:
  site: site
  factors:
    dressing: {allocated: arm}

populations:
  followed: {label: Participants reviewed at 30 days, where: reviewed}

models:
  adjusted:
    label: Adjusted
    covariates: [site, urgency, diabetes]
    # The first method that gives a valid fit is reported.
    rr: [log-binomial, log-poisson]
    rd: [identity-binomial, logistic]

overview:
  primary: {output: primary, model: adjusted, benefit: lower}
  outcomes:
    - {output: safety, outcome: readmission, benefit: lower}
    - {output: safety, outcome: reaction, benefit: lower}
  serious: [{output: safety, outcome: readmission}]

sections:
  - title: Progress
    open: true
    outputs:
      - {id: recruitment, kind: recruitment, date: randomised, target: 900, start: 2024-01-08, end: 2025-12-31}
      - id: flow
        kind: consort
        steps:
          - {id: randomised, label: Randomised, split: true}
          - id: operated
            label: Had the operation
            where: operated is not null
            reasons: reason
            expected_reasons: [Operation cancelled]
            ongoing: reason is null
            ongoing_label: Awaiting the operation
          - id: reviewed
            label: Reviewed at 30 days
            where: reviewed
            reasons: reason
            expected_reasons: [Withdrew consent, Lost to follow-up]
            ongoing: reason is null

  - title: Participants
    open: true
    outputs:
      - {id: baseline, kind: summary, title: Baseline characteristics, variables: [age, sex, bmi, diabetes, urgency]}

  # A section is in the closed report only, unless it says `open: true`.
  - title: Outcomes
    outputs:
      - id: primary
        kind: binary
        title: Primary outcome
        population: followed
        outcomes: [infection]
        measures: [rr, rd]
        models: [unadjusted, adjusted]
      - id: safety
        kind: binary
        title: Safety outcomes
        population: followed
        outcomes: [readmission, reaction]
        measures: [rr, rd]
