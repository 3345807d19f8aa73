# LOCI, with simulated data. Women with polycystic ovary syndrome are randomised twice at once: to letrozole or
# clomifene, and to metformin or placebo. They have up to six cycles, and a pregnancy within 240 days is followed to
# 28 days after the birth. Section numbers are those of the trial's published statistical analysis plan (SAP).
format: 1
trial:
  title: "LOCI (simulated): letrozole or clomifene, with or without metformin"
  sap_version: "1.0"
  simulated: true

functions:
  # One form can show that something happened. That it did not is known only once no more forms are to come.
  settled: {arguments: [happened, finished], sql: case when happened then true when finished then false end}
  percent_taken: {arguments: [counted, due, reported], sql: "coalesce(100 * counted / due, reported)"}
  adherence:
    arguments: [share]
    sql: case when share >= 75 then '75% or more' when share < 75 then 'Under 75%' else 'Unknown' end

tables:
  screening:
    label: Women screened
    columns:
      site: {type: category, label: Site}
      excluded_for:
        type: category
        label: Reason not randomised
        levels:
          bmi: Age or body mass index out of range
          sperm: Partner's semen analysis
          metformin: Already taking metformin
          previous: Over six cycles in the past year
          other_treatment: Chose another treatment
          declined: Declined

  participants:
    id: id
    columns:
      drug: {type: category, label: Induction drug, levels: {C: Clomifene, L: Letrozole}}
      adjunct: {type: category, label: Adjunct, levels: {P: Placebo, M: Metformin}}
      site: {type: category, label: Site}
      randomised: {type: date, label: Date randomised}
      born: {type: date, label: Date of birth}
      bmi: {type: number, label: Body mass index (kg/m²), range: [15, 35]}
      ethnicity: {type: category, label: Ethnicity, levels: [White, South Asian, Black, Other]}
      previous_pregnancy: {type: boolean, label: Any previous pregnancy}
      miscarriages: {type: number, label: Previous miscarriages}
      previous_induction: {type: boolean, label: Previous clomifene or letrozole}
      periods: {type: boolean, label: Any period in the past six months}
      acne: {type: boolean, label: Acne}
      hirsutism: {type: boolean, label: Hirsutism}
      alopecia: {type: boolean, label: Alopecia}
      shbg: {type: number, label: Sex hormone binding globulin (nmol/L)}
      testosterone: {type: number, label: Testosterone (ng/mL)}
      type_2_diabetes: {type: boolean, label: Type 2 diabetes}
      other_diabetes: {type: boolean, label: Other diabetes}
      hba1c: {type: number, label: HbA1c (mmol/mol)}
      eq5d_on: {type: date, label: Baseline EQ-5D-5L}
      # Everyone is followed for eight months, pregnant or not, so these three say nothing of the outcome.
      called_on: {type: date, label: Call at eight months}
      left_on: {type: date, label: Date of leaving}
      left_because: {type: category, label: Reason for leaving, levels: {withdrew: Withdrew, lost: Lost to follow-up}}
      # Only a pregnant woman can be lost later.
      lost_on: {type: date, label: Date lost during pregnancy, access: closed}

    derive:
      age: {type: number, label: Age (years), decimals: 0, range: [18, 43], sql: (randomised - born) / 365.25}
      age_group:
        type: category
        label: Age group
        levels: [Under 35, 35 or over]
        sql: case when age < 35 then 'Under 35' when age >= 35 then '35 or over' end
      bmi_group:
        type: category
        label: Body mass index group
        levels: [Under 30, 30 or over]
        sql: case when bmi < 30 then 'Under 30' when bmi >= 30 then '30 or over' end
      miscarriage_group:
        type: category
        label: Previous miscarriages
        levels: [None, 1 or 2, 3 or more]
        sql: case when miscarriages = 0 then 'None' when miscarriages < 3 then '1 or 2' when miscarriages >= 3 then '3 or more' end
      androgen_excess:
        type: boolean
        label: Androgen excess
        sql: (acne or hirsutism or alopecia or shbg < 19 or testosterone > 2) is true
      # Closed, unlike the other subgroups, because it reads the pregnancy's forms.
      insulin_resistance:
        type: boolean
        label: Insulin resistance
        sql: >-
          (type_2_diabetes or other_diabetes or hba1c < 48
           or exists (select 1 from mothers m where m.id = participants.id and m.diabetes)
           or exists (select 1 from babies b where b.id = participants.id and b.induced and b.diabetes and b.glucose > 7.8)
          ) is true
      days_in_trial: {type: number, label: Days from randomisation to the cut-off, sql: cutoff - randomised}
      any_deviation:
        type: boolean
        label: Any protocol deviation
        sql: exists (select 1 from deviations d where d.id = participants.id)

      # Ovulation and conception
      cycles_completed:
        type: number
        label: Cycles completed
        sql: select max(i.cycles_completed) from induction i where i.id = participants.id
      days_to_test:
        type: number
        label: Days to a positive pregnancy test
        sql: select min(i.tested_on) - participants.randomised from induction i where i.id = participants.id
      pregnant:
        type: boolean
        label: Pregnant within 240 days
        sql: >-
          (select bool_or(i.test_positive) from induction i where i.id = participants.id)
          and coalesce(days_to_test <= 240, true)
      ovulations:
        type: number
        label: Cycles with ovulation
        sql: select count(*) filter (c.ovulated) from cycles c where c.id = participants.id
      ever_ovulated: {type: boolean, label: Ovulated in any cycle, sql: "settled(ovulations > 0, pregnant is not null)"}
      ovulation_rate:
        {type: number, label: Share of cycles with ovulation, decimals: 2, range: [0, 1], sql: ovulations / cycles_completed}
      cycle_count:
        type: category
        label: Number of cycles
        levels: ["1", "2", "3", "4", "5", "6"]
        sql: case when cycles_completed > 0 then cycles_completed::int::text end
      highest_step:
        type: category
        label: Highest dose reached
        levels: {"1": Starting dose, "2": Double, "3": Triple}
        sql: select max(c.dose_step)::int::text from cycles c where c.id = participants.id
      conceived: {type: boolean, label: Pregnancy, sql: pregnant is true}
      # A woman whose end-of-induction form is over 30 days late is censored at her last cycle form.
      weeks_to_pregnancy:
        type: number
        label: Weeks from randomisation
        decimals: 1
        sql: >-
          case
            when pregnant then days_to_test
            when not pregnant then 240
            when left_on is not null then least(left_on - randomised, 240)
            when days_in_trial <= 270 then least(days_in_trial, 240)
            else least(coalesce((select max(c.date) from cycles c where c.id = participants.id) - randomised, 0), 240)
          end / 7

      # The end of the pregnancy. Each fetus has a form, and a woman counts once under every outcome that any had.
      fetuses:
        type: number
        label: Fetuses
        sql: >-
          greatest((select max(s.fetuses) from scans s where s.id = participants.id),
                   (select nullif(count(*), 0) from babies b where b.id = participants.id))
      finished:
        type: boolean
        label: Outcome of every fetus known, or not pregnant
        sql: >-
          (not pregnant or pregnant and fetuses = (
            select count(*) from babies b where b.id = participants.id and b.born_alive is not null and b.gestation is not null
          )) is true
      gestation:
        type: number
        label: Gestation at live birth (weeks)
        decimals: 1
        sql: select max(b.gestation) from babies b where b.id = participants.id and b.live
      live_birth: {type: boolean, label: Live birth from 34 weeks, sql: "settled(gestation >= 34, finished)"}
      unknown_because:
        type: category
        label: Why the primary outcome is not known
        levels: [Withdrew, Lost to follow-up, Form not received]
        sql: >-
          case when live_birth is null then
            coalesce(left_because, case when lost_on is null then 'Form not received' else 'Lost to follow-up' end)
          end
      delivered: {type: boolean, label: Live birth from 24 weeks, sql: "settled(gestation >= 24, finished)"}
      term_birth: {type: boolean, label: Live birth from 37 weeks, sql: "settled(gestation >= 37, finished)"}
      singleton_birth: {type: boolean, label: Singleton live birth from 34 weeks, sql: live_birth and fetuses = 1}
      before_28: {type: boolean, label: Born before 28 weeks, sql: gestation < 28}
      before_32: {type: boolean, label: Born before 32 weeks, sql: gestation < 32}
      before_37: {type: boolean, label: Born before 37 weeks, sql: gestation < 37}
      multiple_birth:
        type: boolean
        label: Multiple live birth
        sql: select settled(count(*) filter (b.live) > 1, participants.finished) from babies b where b.id = participants.id
      multiple_pregnancy:
        type: boolean
        label: Multiple pregnancy
        sql: settled(pregnant and fetuses > 1, not pregnant or fetuses = 1)
      ongoing_pregnancy:
        type: boolean
        label: Ongoing pregnancy at 12 weeks
        sql: >-
          case
            when not pregnant then false
            when exists (select 1 from scans s where s.id = participants.id and s.heartbeats > 0 and s.gestation >= 11)
              or exists (select 1 from babies b where b.id = participants.id and b.born_alive) then true
            when finished then false
          end
      losses:
        type: text
        label: How the fetuses that were not born alive were lost
        sql: select string_agg(b.loss, '; ' order by b.loss) from babies b where b.id = participants.id and participants.pregnant
      pregnancy_loss:
        type: boolean
        label: Pregnancy loss before 24 weeks
        sql: select settled(bool_or(b.lost_early), participants.finished) from babies b where b.id = participants.id
      termination: {type: boolean, label: Termination, sql: "settled(contains(losses, 'Termination'), finished)"}
      stillbirth: {type: boolean, label: Stillbirth, sql: "settled(contains(losses, 'Stillbirth'), finished)"}
      molar: {type: boolean, label: Molar pregnancy, sql: "settled(contains(losses, 'Molar'), finished)"}
      ectopic: {type: boolean, label: Ectopic pregnancy, sql: "settled(contains(losses, 'Ectopic'), finished)"}
      unlocated:
        {type: boolean, label: Pregnancy of unknown location, sql: "settled(contains(losses, 'Unknown location'), finished)"}
      mode:
        type: category
        label: Mode of birth
        levels: &modes
          unassisted: Unassisted vaginal
          instrumental: Instrumental vaginal
          elective: Elective caesarean
          emergency: Emergency caesarean
          breech: Vaginal breech
          other: Other
        sql: select arg_min(b.mode, b.baby) from babies b where b.id = participants.id and b.live
      unassisted: {type: boolean, label: Unassisted vaginal birth, sql: mode = 'Unassisted vaginal'}

      # The mother. Where the baby's form asks too, either form will do.
      antepartum_haemorrhage:
        type: boolean
        label: Antepartum haemorrhage
        sql: >-
          exists (select 1 from babies b where b.id = participants.id and b.live and b.bleeding)
          or (select bool_or(m.bleeding) from mothers m where m.id = participants.id)
      early_rupture:
        type: boolean
        label: Preterm pre-labour rupture of membranes
        sql: >-
          exists (select 1 from babies b where b.id = participants.id and b.live and b.membranes and b.gestation < 37)
          or (select bool_or(m.membranes) from mothers m where m.id = participants.id)
      gestational_diabetes:
        type: boolean
        label: Gestational diabetes
        sql: >-
          exists (select 1 from babies b where b.id = participants.id and b.live and b.diabetes)
          or (select bool_or(m.diabetes) from mothers m where m.id = participants.id)
      hypertension:
        type: boolean
        label: Pregnancy-induced hypertension
        sql: select bool_or(m.hypertension) from mothers m where m.id = participants.id
      pre_eclampsia:
        type: boolean
        label: Pre-eclampsia
        sql: select bool_or(m.pre_eclampsia) from mothers m where m.id = participants.id
      cholestasis:
        type: boolean
        label: Cholestasis of pregnancy
        sql: select bool_or(m.cholestasis) from mothers m where m.id = participants.id
      haemorrhage:
        type: boolean
        label: Post-partum haemorrhage
        sql: select bool_or(m.haemorrhage) from mothers m where m.id = participants.id
      hdu:
        type: boolean
        label: Admitted to high dependency
        sql: select bool_or(m.hdu) from mothers m where m.id = participants.id
      itu:
        type: boolean
        label: Admitted to intensive therapy
        sql: select bool_or(m.itu) from mothers m where m.id = participants.id
      ohss:
        type: boolean
        label: Ovarian hyperstimulation syndrome
        sql: select bool_or(m.ohss_grade <> 'None') from mothers m where m.id = participants.id

      # The birth and the newborn, by mother: it happened if it did to any of her babies born alive.
      chorioamnionitis:
        type: boolean
        label: Chorioamnionitis
        sql: select bool_or(b.chorioamnionitis) from babies b where b.id = participants.id and b.live
      growth_restricted:
        type: boolean
        label: Fetal growth restriction
        sql: select bool_or(b.growth_restricted) from babies b where b.id = participants.id and b.live
      macrosomia:
        type: boolean
        label: Macrosomia
        sql: select bool_or(b.macrosomia) from babies b where b.id = participants.id and b.live
      transferred:
        type: boolean
        label: Discharged to another hospital
        sql: select bool_or(b.discharged_to = 'Another hospital') from babies b where b.id = participants.id and b.live
      infection:
        type: boolean
        label: Early infection
        sql: select bool_or(b.infection) from babies b where b.id = participants.id and b.live
      retinopathy:
        type: boolean
        label: Retinopathy of prematurity, treated
        sql: select bool_or(b.retinopathy) from babies b where b.id = participants.id and b.live
      enterocolitis:
        type: boolean
        label: Necrotising enterocolitis
        sql: select bool_or(b.enterocolitis) from babies b where b.id = participants.id and b.live
      brain_bleed:
        type: boolean
        label: Intraventricular haemorrhage, grade 3 or 4
        sql: select bool_or(b.brain_bleed) from babies b where b.id = participants.id and b.live
      distress:
        type: boolean
        label: Respiratory distress syndrome
        sql: select bool_or(b.distress) from babies b where b.id = participants.id and b.live
      oxygen:
        type: boolean
        label: Ventilation or oxygen
        sql: select bool_or(b.oxygen) from babies b where b.id = participants.id and b.live

      # Adherence, averaged over the cycles in which it is known. Closed, because the number of cycles is an outcome.
      drug_adherence: &adherence
        type: category
        label: Letrozole or clomifene
        levels: [75% or more, Under 75%, Unknown]
        sql: select adherence(avg(c.drug_taken)) from cycles c where c.id = participants.id
      induction_adherence:
        <<: *adherence
        label: Metformin or placebo, during induction
        sql: select adherence(avg(c.adjunct_taken)) from cycles c where c.id = participants.id
      pregnancy_adherence:
        <<: *adherence
        label: Metformin or placebo, during pregnancy
        sql: select adherence(avg(t.adjunct_taken)) from pregnancy_tablets t where t.id = participants.id
      adjunct_adherence:
        <<: *adherence
        label: Metformin or placebo, overall
        sql: >-
          case
            when not conceived or induction_adherence = 'Under 75%' then induction_adherence
            when pregnancy_adherence = '75% or more' then induction_adherence
            else pregnancy_adherence
          end

  deviations:
    id: id
    label: Protocol deviations
    columns:
      deviation:
        type: category
        label: Deviation
        levels:
          ineligible: Randomised though ineligible
          wrong_pack: Given the wrong pack
          open_label: Took a trial drug outside the trial
          window: First visit outside its window
          consent: Fault in the consent form

  # Every other table is closed as a whole: even its number of rows says who became pregnant.
  cycles:
    id: id
    label: Cycles
    access: closed
    columns:
      date: {type: date, label: End of the cycle}
      # The capsules match, and both drugs have three steps, so the step does not reveal the arm.
      dose_step: {type: number, range: [1, 3]}
      lh_surge: {type: boolean, label: Surge of luteinising hormone}
      progesterone: {type: number, label: Progesterone (nmol/L)}
      follicle_ruptured: {type: boolean, label: Ovulation seen on ultrasound}
      drug_due: {type: number}
      drug_counted: {type: number}
      drug_reported: &percentage {type: number, range: [0, 100]}
      adjunct_due: {type: number}
      adjunct_counted: {type: number}
      adjunct_reported: *percentage
    derive:
      ovulated: {type: boolean, label: Ovulated, sql: (lh_surge or progesterone > 20 or follicle_ruptured) is true}
      drug_taken: {type: number, sql: "percent_taken(drug_counted, drug_due, drug_reported)"}
      adjunct_taken: &adjunct_taken {type: number, sql: "percent_taken(adjunct_counted, adjunct_due, adjunct_reported)"}

  induction:
    id: id
    label: End-of-induction forms
    access: closed
    columns:
      cycles_completed: {type: number, range: [0, 6]}
      test_positive: {type: boolean}
      tested_on: {type: date}

  pregnancy_tablets:
    id: id
    label: Tablet counts in pregnancy
    access: closed
    columns: {adjunct_due: {type: number}, adjunct_counted: {type: number}, adjunct_reported: *percentage}
    derive: {adjunct_taken: *adjunct_taken}

  scans:
    id: id
    label: Booking scans
    access: closed
    columns:
      weeks: {type: number}
      days: {type: number, range: [0, 6]}
      fetuses: {type: number}
      heartbeats: {type: number}
    derive:
      gestation: &gestation {type: number, label: Gestation (weeks), decimals: 1, sql: "weeks + coalesce(days, 0) / 7"}

  babies:
    id: id
    label: Babies
    access: closed
    columns:
      baby: {type: number, label: Birth order}
      weeks: {type: number, range: [4, 44]}
      days: {type: number, range: [0, 6]}
      born_alive: {type: boolean}
      loss:
        type: category
        levels:
          miscarriage: Miscarriage
          ectopic: Ectopic
          molar: Molar
          unknown_location: Unknown location
          termination: Termination
          stillbirth: Stillbirth
      mode: {type: category, levels: *modes}
      weight: {type: number, label: Birthweight (g), range: [250, 6000]}
      apgar_1: &apgar {type: number, label: Apgar score at 1 minute, range: [0, 10]}
      apgar_5: {<<: *apgar, label: Apgar score at 5 minutes}
      apgar_10: {<<: *apgar, label: Apgar score at 10 minutes}
      induced: {type: boolean}
      bleeding: {type: boolean}
      membranes: {type: boolean}
      diabetes: {type: boolean}
      glucose: {type: number, label: Glucose tolerance test (mmol/L)}
      chorioamnionitis: {type: boolean}
      growth_restricted: {type: boolean}
      macrosomia: {type: boolean}
      discharged_to: {type: category, levels: {home: Home, hospital: Another hospital}}
      infection: {type: boolean}
      retinopathy: {type: boolean}
      enterocolitis: {type: boolean}
      brain_bleed: {type: boolean}
      distress: {type: boolean}
      oxygen: {type: boolean}
      anomaly: {type: boolean, label: Congenital or chromosomal abnormality}
      alive_at_28_days: {type: boolean, label: Alive at 28 days}
    derive:
      gestation: *gestation
      live: {type: boolean, label: Born alive from 24 weeks, sql: participants.pregnant and born_alive and gestation >= 24}
      lost_early:
        type: boolean
        sql: participants.pregnant and not born_alive and gestation < 24 and loss is distinct from 'Stillbirth'
      low_apgar_1: {type: boolean, label: Apgar score under 7 at 1 minute, sql: apgar_1 < 7}
      low_apgar_5: {type: boolean, label: Apgar score under 7 at 5 minutes, sql: apgar_5 < 7}
      low_apgar_10: {type: boolean, label: Apgar score under 7 at 10 minutes, sql: apgar_10 < 7}

  mothers:
    id: id
    label: Maternal outcome forms
    access: closed
    columns:
      bleeding: {type: boolean}
      hypertension: {type: boolean}
      pre_eclampsia: {type: boolean}
      cholestasis: {type: boolean}
      membranes: {type: boolean}
      diabetes: {type: boolean}
      haemorrhage: {type: boolean}
      hdu: {type: boolean}
      itu: {type: boolean}
      ohss_grade:
        source: ohss
        type: category
        label: Ovarian hyperstimulation syndrome
        levels: {none: None, mild: Mild, moderate: Moderate, severe: Severe}
      other_complication:
        type: category
        label: Other complication
        levels: {none: None, tear: Severe perineal tear, placenta: Retained placenta, infection: Infection, thrombosis: Thrombosis}

  side_effects:
    id: id
    label: Side effects
    access: closed
    columns:
      symptom: {type: category, label: Side effect}
      phase: {type: category, label: Phase, levels: {induction: Induction, pregnancy: Pregnancy}}
      blamed_on: {type: category, label: Attributed to, levels: {drug: Letrozole or clomifene, adjunct: Metformin or placebo}}

  events:
    id: id
    label: Adverse events
    access: closed
    columns:
      date: {type: date, label: Onset}
      term: {type: category, label: Event}
      severity: {type: category, label: Severity, levels: [Mild, Moderate, Severe]}
      serious: {type: boolean, label: Serious}
      related: {type: boolean, label: Related to a trial drug}
      expected: {type: boolean, label: Expected}
    derive:
      susar: {type: boolean, label: SUSAR, sql: serious and related and not expected}

design:
  site: site
  factors:
    drug: {allocated: drug, label: Induction drug}
    adjunct: {allocated: adjunct, label: Adjunct}
  comparisons:
    A: {factor: drug}
    B: {factor: adjunct}
    C: {factor: drug, within: {adjunct: Metformin}}
    # These two are exploratory.
    D: {factor: adjunct, within: {drug: Letrozole}}
    E: {factor: adjunct, within: {drug: Clomifene}}

# Failures are known long before births, so an interim report that took every known outcome would understate the birth
# rate. These populations wait until any outcome could be known. At the end of the trial, they hold everyone.
populations:
  induced: {label: Women randomised at least 9 months ago, where: days_in_trial >= 270}
  due: {label: Women randomised at least 18 months ago, where: days_in_trial >= 548}
  adherent:
    label: Women randomised at least 18 months ago who adhered to both treatments
    where: days_in_trial >= 548 and drug_adherence = '75% or more' and adjunct_adherence = '75% or more'

models:
  adjusted: &adjusted
    label: Adjusted
    covariates: [age_group, bmi_group, previous_pregnancy, previous_induction, periods]
    random: [site]
    rr: [log-binomial, log-poisson, {method: log-binomial, random: []}, {method: log-binomial, random: [], covariates: []}]
    rd: [identity-binomial, {method: identity-binomial, random: []}, {method: identity-binomial, random: [], covariates: []}]
    irr: [{method: poisson, max_dispersion: 1.5}, negative-binomial]
  by_site: {<<: *adjusted, random: [], cluster: site}
  by_mother: {<<: *adjusted, random: [], cluster: id}

overview:
  primary: primary
  outcomes:
    - {output: maternal_safety, outcome: multiple_pregnancy, benefit: lower}
    - {output: serious_events, label: Any serious event, benefit: lower}
  serious:
    - {output: pregnancy_end, outcome: stillbirth}
    - serious_events

sections:
  - title: Progress
    open: true
    outputs:
      - id: recruitment
        kind: recruitment
        sap_section: "4.7, 6.1"
        date: randomised
        target: 1600
        start: 2021-03-01
        end: 2024-09-30
        forecast: true
      - id: flow
        kind: consort
        sap_section: "6.1"
        steps:
          - {id: screened, label: Assessed for eligibility, table: screening}
          - {id: consented, label: Eligible and consented, table: screening, where: excluded_for is null, reasons: excluded_for}
          - {id: randomised, label: Randomised, split: true}
          - id: followed
            label: In the trial at eight months
            where: left_on is null and days_in_trial >= 240
            ongoing: left_on is null
            reasons: left_because
      - id: forms
        kind: forms
        title: Data completeness
        sap_section: "9.3"
        forms:
          - {id: eq5d, label: Baseline EQ-5D-5L, due: days_in_trial >= 14, received: eq5d_on is not null}
          - {id: call, label: Call at eight months, due: days_in_trial >= 270 and left_on is null, received: called_on is not null}
          # These come early to those who conceive, so the open report cannot count them.
          - id: end_of_induction
            label: End of induction
            open: false
            due: days_in_trial >= 270 and left_on is null
            received: pregnant is not null
          - id: pregnancy_outcome
            label: Pregnancy outcome
            open: false
            due: pregnant and days_in_trial >= days_to_test + 280 and left_on is null and lost_on is null
            received: pregnant and finished
      - id: protocol_deviations
        kind: summary
        title: Women with a protocol deviation
        sap_section: "5.5, 8"
        variables: [any_deviation]
      - {id: deviation_kinds, kind: summary, title: Protocol deviations by kind, sap_section: "8", table: deviations, variables: [deviation]}

  - title: Primary outcome
    outputs:
      - &primary
        id: primary
        kind: binary
        title: Live birth from 34 weeks
        sap_section: "9.1, 9.5"
        population: due
        outcomes: [live_birth]
        measures: [rr, rd]
        models: [adjusted]
        notes:
          - A woman counts once if any of her babies was born alive from 34 weeks.
          - The prespecified test is that of the risk ratio. Comparisons D and E are exploratory.
      - &interim
        id: interim
        kind: interim
        title: Interim monitoring of letrozole against clomifene
        sap_section: "4.9"
        of: {output: primary, measure: rr, comparison: A}
        benefit: higher
        planned: 1520
        target_effect: 1.34
        spending: none
        prespecified: false
        notes: [The trial has no formal stopping rule. This is a guide for the committee.]
      - {<<: *interim, id: interim_b, title: Interim monitoring of metformin against placebo, of: {output: primary, measure: rr, comparison: B}}
      - <<: *interim
        id: interim_c
        title: Interim monitoring of letrozole against clomifene, with metformin
        of: {output: primary, measure: rr, comparison: C}
        planned: 760
        target_effect: 1.29
      - {id: primary_by_group, kind: summary, title: Live birth in each of the four groups, sap_section: "9.5", population: due, variables: [live_birth]}
      - id: primary_flow
        kind: consort
        title: Follow-up to the primary outcome
        sap_section: "6.1"
        population: due
        by_site: false
        steps:
          - {id: randomised, label: Randomised, split: true}
          - id: known
            label: Primary outcome known
            where: live_birth is not null
            reasons: unknown_because
            left_label: Primary outcome not known
            counts:
              - {id: pregnancies, label: Pregnant within 240 days, where: pregnant}
              - {id: babies, label: Babies born alive, table: babies, where: live}

  - title: Safety
    outputs:
      - id: serious_events
        kind: adverse_events
        title: Serious adverse events
        sap_section: "9.8"
        table: events
        where: serious
        label: Any serious adverse event
        overview: [susar]
        tests: [chi-squared]
        notes: [A SUSAR is a serious event that is both related to a trial drug and unexpected.]
      - id: serious_listing
        kind: listing
        title: Details of serious adverse events
        sap_section: "9.8"
        table: events
        where: serious
        columns: [site, date, term, severity, related, expected]
        sort: [{column: date, descending: true}]
      - {id: adverse_events, kind: adverse_events, title: Maternal adverse events, sap_section: "4.4", table: events, terms: [term]}
      - &side_effects
        id: side_effects
        kind: adverse_events
        title: Side effects during induction, by the treatment blamed
        sap_section: "4.4, 9.8"
        table: side_effects
        where: phase = 'Induction'
        label: Any side effect
        terms: [blamed_on, symptom]
      - <<: *side_effects
        id: side_effects_in_pregnancy
        title: Side effects during pregnancy, by the treatment blamed
        where: phase = 'Pregnancy'
      - &safety
        id: maternal_safety
        kind: binary
        title: Multiple pregnancy and ovarian hyperstimulation
        sap_section: "5.1, 9.6"
        population: induced
        outcomes: [multiple_pregnancy, ohss]
        measures: [rr, rd]
        models: [adjusted]
      - {id: ohss_grades, kind: summary, title: Severity of ovarian hyperstimulation, sap_section: "9.4", table: mothers, variables: [ohss_grade]}
      - <<: *safety
        id: anomalies
        title: Abnormalities in babies born alive
        table: babies
        where: live
        outcomes: [anomaly]
        models: [by_mother]

  - title: Baseline
    open: true
    outputs:
      - id: baseline
        kind: summary
        title: Baseline characteristics
        sap_section: "6.2"
        variables:
          [age, age_group, bmi, bmi_group, previous_pregnancy, previous_induction, periods, ethnicity, miscarriage_group,
           androgen_excess, acne, hirsutism, alopecia, shbg, testosterone, hba1c, type_2_diabetes]

  - title: Treatment and adherence
    outputs:
      - id: treatment
        kind: summary
        title: Treatment given
        sap_section: "7.1"
        population: induced
        variables: [cycles_completed, highest_step]
      - id: adherence
        kind: summary
        title: Share of tablets taken
        sap_section: "5.4, 7.2"
        population: induced
        variables:
          - drug_adherence
          - induction_adherence
          - {column: pregnancy_adherence, where: pregnant, label: "Metformin or placebo, during pregnancy"}
          - adjunct_adherence
        notes: [Tablets are counted where the pack came back. Otherwise the woman's own estimate is used.]

  - title: Ovulation and conception
    outputs:
      - &secondary
        id: ovulation
        kind: binary
        title: Ovulation and pregnancy
        sap_section: "9.6"
        population: induced
        outcomes: [ever_ovulated, pregnant]
        measures: [rr, rd]
        models: [adjusted]
        p_values: false
      - {<<: *secondary, id: ovulation_rate, kind: fraction, title: Ovulation rate, outcomes: [ovulation_rate], measures: [md], models: [by_site]}
      - id: time_to_pregnancy
        kind: survival
        title: Time from randomisation to pregnancy
        sap_section: "9.6"
        event: conceived
        time: weeks_to_pregnancy
        display: incidence
        at: [12, 24]
        models: [adjusted]
        p_values: false
        diagnostics: true
        notes: ["Women who are not pregnant are censored at 240 days, or earlier on leaving the trial or at the cut-off."]
      - &cycles
        <<: *secondary
        id: cycles_to_pregnancy
        kind: count
        title: Cycles to pregnancy, in women who became pregnant
        population: due
        where: pregnant
        outcomes: [cycles_completed]
        measures: [irr]
      - {<<: *cycles, id: cycles_to_birth, title: "Cycles to live birth, in women who had one", where: delivered}
      - id: cycle_counts
        kind: summary
        title: Number of cycles needed
        sap_section: "9.6"
        population: due
        variables:
          - {column: cycle_count, where: pregnant, label: Cycles to pregnancy}
          - {column: cycle_count, id: cycles_to_birth, where: delivered, label: Cycles to live birth}

  - title: Pregnancy and birth
    outputs:
      - &pregnancy
        <<: *secondary
        id: pregnancy_end
        title: How pregnancies ended, of all women
        population: due
        outcomes: [ongoing_pregnancy, pregnancy_loss, termination, stillbirth, molar, unlocated, ectopic, multiple_birth]
      - <<: *pregnancy
        id: pregnancy_end_supportive
        title: How pregnancies ended, of women who became pregnant (supportive)
        sap_section: "5.3, 9.6"
        where: pregnant
        outcomes:
          [live_birth, ongoing_pregnancy, pregnancy_loss, termination, stillbirth, molar, unlocated, ectopic, multiple_birth]
      - <<: *pregnancy
        id: antenatal
        title: Antenatal outcomes, of women who became pregnant
        where: pregnant
        outcomes: [antepartum_haemorrhage, hypertension, pre_eclampsia, cholestasis, early_rupture, gestational_diabetes]
      - &birth
        <<: *pregnancy
        id: births
        title: Timing and mode of birth, of women with a live birth
        where: delivered
        outcomes: [before_28, before_32, before_37, singleton_birth, term_birth, unassisted]
      - {id: mode_of_birth, kind: summary, title: Mode of birth, sap_section: "9.6", population: due, where: delivered, variables: [mode]}
      - &gestational_age
        <<: *birth
        id: gestation
        kind: continuous
        title: Gestation at live birth
        sap_section: "9.2, 9.6"
        outcomes: [gestation]
        measures: [md, gmr]
      - <<: *gestational_age
        id: gestation_medians
        title: Median gestation at live birth
        measures: [median_difference]
        models: [unadjusted]
        draws: 1000
        seed: 271123
      - <<: *gestational_age
        id: gestation_without_outliers
        title: Gestation at live birth, without extreme values
        measures: [md]
        without_outliers: 3
      - <<: *birth
        id: intrapartum
        title: Intrapartum and post-partum outcomes, of women with a live birth
        outcomes: [chorioamnionitis, growth_restricted, macrosomia, haemorrhage]
      - {<<: *pregnancy, id: admissions, title: "Critical care, of all women", outcomes: [hdu, itu]}
      - id: other_complications
        kind: summary
        title: Other complications, of women with a live birth
        sap_section: "9.7"
        population: due
        table: mothers
        where: participants.delivered
        variables: [other_complication]

  - title: Babies
    outputs:
      - &babies
        <<: *pregnancy
        id: newborn
        title: Apgar scores and survival, of babies born alive
        table: babies
        where: live
        outcomes: [low_apgar_1, low_apgar_5, low_apgar_10, alive_at_28_days]
        models: [by_mother]
      - <<: *babies
        id: birthweight
        kind: continuous
        title: Birthweight and Apgar scores, of babies born alive
        outcomes: [weight, apgar_1, apgar_5, apgar_10]
        measures: [md]
      - <<: *babies
        id: birthweight_checks
        kind: continuous
        title: Checks of the model for birthweight
        sap_section: "9.2"
        outcomes: [weight]
        measures: [md]
        comparisons: [A]
        diagnostics: true
      - <<: *birth
        id: neonatal
        title: Neonatal outcomes, of women with a live birth
        outcomes: [transferred, infection, retinopathy, enterocolitis, brain_bleed, distress, oxygen]
        notes: [A mother counts once if any of her babies had the outcome.]

  - title: Subgroups and sensitivity of the primary outcome
    outputs:
      - &subgroups
        <<: *primary
        id: key_subgroup
        title: Live birth by body mass index, the key subgroup
        sap_section: "9.9"
        measures: [rr]
        subgroups: [bmi_group]
        notes: []
      - <<: *subgroups
        id: other_subgroups
        title: Live birth in the exploratory subgroups
        subgroups:
          [age_group, previous_pregnancy, previous_induction, periods, ethnicity, miscarriage_group, androgen_excess,
           insulin_resistance]
        notes:
          - >-
            Insulin resistance follows the SAP, and needs care. It counts an HbA1c below 48 mmol/mol, which looks
            reversed. It also counts gestational diabetes, which only a pregnant woman can have.
      - <<: *primary
        id: per_protocol
        title: Live birth, per protocol
        sap_section: "9.10"
        population: adherent
        notes: []
      - <<: *primary
        id: interaction
        title: Interaction of the two treatments
        sap_section: "9.10"
        measures: [rr]
        comparisons: [A, B]
        factorial_interaction: true
        pairwise: if-interaction
        notes: [The trial has little power to detect an interaction.]
      - {id: tipping_point, kind: tipping_point, sap_section: "9.10", population: due, outcome: live_birth}

  - title: Departures from the SAP
    outputs:
      - id: sap_deviations
        kind: deviations
        sap_section: Appendix A
        deviations:
          - sap_section: "5.3, 9.6"
            planned: One section gives neonatal outcomes per baby, the other per mother.
            done: Per mother for the seven that 9.6 names. Apgar scores, survival and abnormalities are per baby.
            reason: The more specific section prevails.
          - sap_section: "9.4"
            planned: An HbA1c below 48 mmol/mol counts as insulin resistance.
            done: As written, with a note on the output.
            reason: The threshold looks reversed, but only the trial team can amend it.
          - sap_section: "5.3"
            planned: Outcomes are of all women randomised.
            done: Before the end, of those randomised at least 9 months ago (conception) or 18 months ago (birth).
            reason: Failures are known sooner than births, which would bias an interim rate.
          - sap_section: "9.4"
            planned: An ongoing pregnancy needs a heartbeat at a scan between 11 and 14 weeks.
            done: One heartbeat is enough. A later scan or a live birth also counts.
            reason: A missed scan would otherwise count a continuing pregnancy as a failure.
          - sap_section: "9.4"
            planned: Two forms are listed for most antenatal outcomes, with no rule for combining them.
            done: Either form counts. Hypertension and pre-eclampsia come from the mother's form alone.
            reason: The baby's form has one question for those two.
          - sap_section: "9.4"
            planned: No censoring rule is given for time to pregnancy.
            done: At 240 days, on leaving, or at the cut-off; at the last cycle if the closing form is overdue.
            reason: These are the last dates on which a pregnancy would have been known.
          - sap_section: "9.1"
            planned: Covariates are dropped if a model fails, in an order that is not given.
            done: They are dropped together, after the site.
            reason: Any other order would be arbitrary.
          - sap_section: "9.6"
            planned: Birthweight has a random site and a variance clustered by mother.
            done: Every analysis of babies is clustered by mother, with no term for site.
            reason: With a random site, the robust variance would be by site and not by mother.
          - sap_section: "9.6"
            planned: A negative binomial model replaces an overdispersed Poisson one; ovulation rate has clustered errors.
            done: Overdispersion is a Pearson dispersion above 1.5. The clusters are sites.
            reason: The SAP specifies neither.
          - sap_section: "9.10"
            planned: The per-protocol analysis is of adherent women.
            done: They must have adhered to both treatments, in every comparison.
            reason: The SAP defines adherence for each treatment, but only one population.
