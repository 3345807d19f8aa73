# The Endometrial Scratch trial, with simulated data. Women having their first IVF cycle are randomised to usual care
# or to a scratch of the womb lining beforehand. Section numbers are those of the published analysis plan (SAP).
#
# Open: screening, baseline, and whether each stage of the cycle took place, up to embryo transfer.
# Closed: the cycle's results, pregnancy, safety, and the end of follow-up, whose date tells who became pregnant.
# Sealed: everything about the scratch itself, and so the per-protocol and as-treated populations.
format: 1
trial: {title: Endometrial Scratch (simulated), sap_version: "2.1", simulated: true}

functions:
  # SAP 14. A blastocyst's score is its inner cell mass, then its trophectoderm.
  blastocyst_grade:
    arguments: [scheme, expansion, score]
    sql: >
      case when expansion = 1 or (expansion is null and score is null) then 'Early blastocyst'
           when expansion = 2 and score is null then 'Poor'
           when score in ('A/A', '5/3') then 'Excellent'
           when score in ('A/B', 'B/A', '5/2', '4/3', '3/4', '4/4') then 'Very good'
           when score in ('B/B', '4/2') then 'Good'
           when score in ('A/C', '3/3', '3/2') then 'Fair, freezable'
           when score in ('3/1', '4/1', '5/1', '2/3', '2/2', '1/3') then 'Fair'
           when score in ('2/1', '1/1', '1/2') then 'Poor'
           when scheme = 'Gardner' and score = 'C/A' then 'Fair, freezable'
           when scheme = 'Gardner' and score in ('B/C', 'C/B') then 'Fair'
           when scheme = 'Gardner' and score = 'C/C' then 'Poor'
           when scheme = 'New NEQAS' and score in ('B/C', 'C/B') then 'Fair, freezable'
           when scheme = 'New NEQAS' and score in ('C/C', 'A/D') then 'Fair'
           when scheme = 'New NEQAS' and score in ('C/D', 'D/C', 'D/D') then 'Poor'
           when score is not null then 'Not in the table' end
  # A cleavage embryo's score is its number of cells, then their shape or size, then fragmentation.
  day_2_grade:
    arguments: [cells, score]
    sql: >
      case when cells = 2 then 'Slow'
           when score in ('4/4/4', '3/4/4') then 'Excellent'
           when score in ('5/4/4', '5/3/4', '5/4/3', '5/3/3', '4/3/4', '4/4/3', '4/3/3') then 'Good'
           when score in ('5/2/3', '5/2/4', '4/2/3', '4/2/4', '3/3/4', '3/3/3', '3/2/3') then 'Fair'
           when cells >= 6 or score in ('5/3/2', '5/2/2', '4/3/2', '4/2/2', '3/4/3', '3/3/2', '3/2/2') then 'Poor'
           when score similar to '[345]/(2/1|1/2|1/1)' or score = '3/1/3' then 'Very poor'
           when score is not null then 'Not in the table' end
  day_3_grade:
    arguments: [cells, score]
    sql: >
      case when score like '%/1/1' or score = '5/2/1' then 'Very poor'
           when cells <= 5 then 'Slow'
           when score = '8/4/4' then 'Excellent'
           when score similar to '([6-9]|10)/[34]/[34]' then 'Good'
           when score in ('6/2/4', '8/4/2') then 'Fair'
           when cells >= 11 or score similar to '([6-9]|10)/(3/2|2/3|2/2)' then 'Poor'
           when score is not null then 'Not in the table' end

tables:
  units:
    columns:
      opened: {type: date}
    derive:
      pilot_months: {sql: "greatest(least(cutoff, date '2023-12-31') - opened, 0) / 30.4375", type: number, label: Months open}

  screening:
    label: Women contacted
    columns:
      site: &site
        type: category
        label: Fertility unit
        levels: [Unit 01, Unit 02, Unit 03, Unit 04, Unit 05, Unit 06, Unit 07, Unit 08,
                 Unit 09, Unit 10, Unit 11, Unit 12, Unit 13, Unit 14, Unit 15, Unit 16]
      contact:
        type: category
        label: First contact
        levels: [Letter, Email, Information session, Appointment, Self-referral, Other]
      unwilling:
        type: category
        levels: [Not interested, Known to be ineligible, Illness, No time, Could not attend, Competing study,
                 Against randomisation, Prefers not to say, Other]
      ineligible:
        type: category
        levels: [Endometrial trauma or surgery, BMI of 35 or more, Grade 4 endometriosis, Single transfer not expected,
                 In another fertility study, Other]
      declined:
        type: category
        levels: [Not interested, Illness, No time, Competing study, Against randomisation, Prefers not to say, Other]

  participants:
    id: id
    label: Women
    columns:
      arm: {type: category, label: Allocated, levels: {TAU: Usual care, ES: Scratch}}
      site: *site
      randomised: {type: date, label: Date randomised}
      born: {type: date}
      ethnicity: {type: category, label: Ethnic group, levels: [White, Mixed, Asian, Black, Other, Prefers not to say]}
      height: {type: number, range: [130, 200]}
      weight: {type: number, range: [30, 150]}
      smoker: {type: boolean, label: Smokes cigarettes}
      cigarettes: {type: number}
      drug_use: {type: boolean, label: Uses recreational drugs}
      alcohol: {type: number}
      infertile_years: {type: number, label: Duration of infertility (years)}
      planned_method: {type: category, label: Planned fertilisation, levels: [IVF, ICSI]}
      planned_protocol: {type: category, label: Planned protocol, levels: [Long, Antagonist]}
      programming: {type: category, label: Cycle programming, levels: [Not programmed, Oral contraceptive, Progestogen]}
      had_ivf: {type: boolean, label: IVF}
      had_iui: {type: boolean, label: Intrauterine insemination}
      had_clomifene: {type: boolean, label: Clomifene}
      had_other: {type: boolean, label: Other}
      hydrosalpinx: {type: boolean, label: Known to have hydrosalpinx}
      found_ineligible: {type: boolean, label: Did not meet the entry criteria}
      data_withdrawn: {type: date, label: Date on which use of her data was refused}
    derive:
      # Baseline (SAP 11.3, 11.4)
      age:
        sql: round((coalesce(collected, randomised) - born) / 365.25, 1)
        type: number
        label: Age at egg collection (years)
        decimals: 1
      bmi: {sql: weight / (height / 100) ** 2, type: number, label: Body mass index (kg/m²), decimals: 1}
      drinks: {sql: alcohol >= 1, type: boolean, label: Drinks alcohol}
      treated_before: {sql: had_ivf or had_iui or had_clomifene or had_other, type: boolean, label: Earlier fertility treatment}
      gravidity:
        sql: select least(count(*), 5)::varchar from previous_pregnancies p where p.id = participants.id
        type: category
        label: Previous pregnancies
        levels: &up_to_five {0: "0", 1: "1", 2: "2", 3: "3", 4: "4", 5: 5 or more}
      parity:
        sql: >
          select least(count(*), 5)::varchar from previous_pregnancies p
          where p.id = participants.id and p.weeks >= 24 and p.outcome in ('Live birth', 'Stillbirth')
        type: category
        label: Parity
        levels: *up_to_five
      past_miscarriages:
        sql: select least(count(*), 3)::varchar from previous_pregnancies p where p.id = participants.id and p.outcome = 'Miscarriage'
        type: category
        label: Previous miscarriages
        levels: {0: "0", 1: "1", 2: "2", 3: 3 or more}
      pregnant_before: {sql: gravidity <> '0', type: boolean, label: Previous pregnancy}
      recurrent_miscarriage: {sql: past_miscarriages = '3 or more', type: boolean, label: Three or more previous miscarriages}
      programmed: {sql: programming <> 'Not programmed', type: boolean, label: Cycle programming}

      # The cycle. Each of its forms has at most one row for a woman.
      ivf_decided: {sql: select decided from stimulations s where s.id = participants.id, type: date}
      fsh_date: {sql: select fsh_started from stimulations s where s.id = participants.id, type: date}
      why_no_ivf:
        sql: select not_started from stimulations s where s.id = participants.id
        type: category
        levels: &no_ivf [Spontaneous pregnancy, Personal or medical reasons, Withdrew consent]
      protocol_used:
        sql: select if(protocol like 'Long%', 'Long', nullif(protocol, 'Ultra-long')) from stimulations s where s.id = participants.id
        type: category
        label: Protocol
        levels: [Long, Antagonist]
      collected: {sql: select attended from collections c where c.id = participants.id and no_eggs is null, type: date}
      why_no_eggs:
        sql: select no_eggs from collections c where c.id = participants.id
        type: category
        levels: &no_eggs [Cycle cancelled, Empty follicles, Early ovulation, Other]
      why_no_embryos:
        sql: select no_embryos from collections c where c.id = participants.id
        type: category
        levels: &no_embryos [No egg fertilised, No embryo developed]
      method_used:
        sql: select method from collections c where c.id = participants.id
        type: category
        label: Fertilisation method
        levels: &methods [IVF, ICSI, Split]
      transferred: {sql: select attended from transfers t where t.id = participants.id and no_transfer is null, type: date}
      had_transfer: {sql: transferred is not null, type: boolean, label: Had an embryo transfer}
      why_not_transferred:
        sql: coalesce(why_no_embryos, (select no_transfer from transfers t where t.id = participants.id))
        type: category
        levels: [No egg fertilised, No embryo developed, Abnormal uterine cavity, Hyperstimulation, No suitable embryo, Other]
      transfer_day:
        sql: select embryo_day from transfers t where t.id = participants.id
        type: category
        label: Day of embryo transfer
        levels: &days [2, 3, 4, 5, 6]
      embryos_replaced:
        sql: select replaced from transfers t where t.id = participants.id
        type: category
        label: Embryos transferred
        levels: [Single, Double]
      embryo_count: {sql: "case embryos_replaced when 'Single' then 1 when 'Double' then 2 end", type: number, label: Embryos transferred}
      frozen_transfer: {sql: select frozen from transfers t where t.id = participants.id, type: boolean, label: Frozen embryo}

      # Failure is known within weeks and a birth only after nine months. So at an interim cut-off a woman is analysed
      # only when her 10.5 months (320 days) have run, however early her outcome was known.
      window_ends:
        sql: coalesce(if(frozen_transfer, transferred - transfer_day::int, collected), ivf_decided) + 320
        type: date
      due:
        sql: cutoff is null or coalesce(window_ends, randomised + 456) <= cutoff
        type: boolean
        label: Follow-up period has run

      # Outcomes (SAP 4.2, 4.3). A woman counts once if any of her fetuses has the outcome (11.9.1.4, 11.13).
      exit_reason:
        sql: select reason from exits e where e.id = participants.id
        type: category
        label: End of follow-up
        levels: &exits [Completed, Lost to follow-up, Withdrew consent, Investigator's decision, Died]
      test_positive: {sql: select bool_or(positive) from pregnancy_tests t where t.id = participants.id, type: boolean}
      scan:
        sql: select arg_max(finding, scanned) from scans s where s.id = participants.id
        type: category
        levels: &findings [Viable, Miscarriage, Ectopic, Unknown location]
      live_babies:
        sql: select count(*) from fetuses f where f.id = participants.id and f.counted and f.outcome = 'Live birth'
        type: number
        label: Babies born alive
      babies_born:
        sql: select count(*) from fetuses f where f.id = participants.id and f.counted
        type: number
        label: Babies born
      all_fetuses_known:
        sql: >
          (select count(*) from fetuses f where f.id = participants.id)
          >= (select greatest(max(heartbeats), 1) from scans s where s.id = participants.id)
        type: boolean
      # Missing if it cannot be known. A death is a known failure, so that the best case leaves it one (11.9.2).
      live_birth:
        sql: >
          case when live_babies > 0 then true
               when exit_reason = 'Died' or all_fetuses_known or scan <> 'Viable' then false
               when test_positive or scan = 'Viable' then null
               when not test_positive then false
               when coalesce(why_no_eggs, why_not_transferred) is not null then false
               when why_no_ivf = 'Personal or medical reasons' then false end
        type: boolean
        label: Live birth
      known_live_birth: {sql: live_birth is true, type: boolean, label: Live birth}
      completer:
        sql: if(live_birth is null, 'Outcome unknown', 'Outcome known')
        type: category
        label: Primary outcome
        levels: [Outcome known, Outcome unknown]
      live_babies_band: {sql: live_babies::int::varchar, type: category, label: Babies born alive, levels: [0, 1, 2, 3]}
      implantation: {sql: test_positive is true, type: boolean, label: Implantation}
      clinical_pregnancy:
        sql: exists (select 1 from scans s where s.id = participants.id and s.finding = 'Viable')
        type: boolean
        label: Clinical pregnancy
      ectopic: {sql: (scan = 'Ectopic') is true, type: boolean, label: Ectopic pregnancy}
      miscarriage:
        sql: >
          (scan in ('Miscarriage', 'Unknown location')) is true
          or exists (select 1 from fetuses f where f.id = participants.id and f.outcome = 'Miscarriage' and f.gestation_days < 168)
        type: boolean
        label: Miscarriage
      multiple_birth: {sql: live_babies > 1, type: boolean, label: Multiple birth}
      preterm_delivery:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.counted and f.preterm)
        type: boolean
        label: Preterm delivery
      stillbirth: {sql: babies_born > live_babies, type: boolean, label: Stillbirth}
      last_visit: {sql: "select max(split_part(visit, ' ', 1)::double) from follow_ups v where v.id = participants.id", type: number}
      why_no_birth:
        sql: >
          coalesce(if(all_fetuses_known and not live_birth,
                      (select arg_max(outcome, ended) from fetuses f where f.id = participants.id and outcome <> 'Live birth'), null),
                   nullif(exit_reason, 'Completed'))
        type: category
        levels: [Miscarriage, Stillbirth, Termination, Lost to follow-up, Withdrew consent, Investigator's decision, Died]

      # The scratch, and the nine reasons for leaving the per-protocol population (SAP 10.1). They can overlap.
      scratch_date:
        sql: select performed from procedures p where p.id = participants.id and (fsh_date is null or performed <= fsh_date)
        type: date
      why_no_scratch:
        sql: select missed from procedures p where p.id = participants.id
        type: category
        levels: &missed [No contraception, Spontaneous pregnancy, Declined, Unwell, Other]
      scratched: {sql: scratch_date is not null, type: boolean, label: Had a scratch before IVF}
      past_scratch:
        sql: scratched or why_no_scratch is not null or ivf_decided is not null
        type: boolean
        label: No longer waiting for the scratch or for IVF
      scratched_elsewhere: {sql: select elsewhere from procedures p where p.id = participants.id, type: boolean}
      tolerated: {sql: select p.tolerated from procedures p where p.id = participants.id, type: boolean, label: Tolerated the scratch}
      delay: {sql: (fsh_date - scratch_date) / 7, type: number, label: Weeks from scratch to stimulation, decimals: 1}
      received:
        sql: case when scratch_date is not null then 'Scratch' when fsh_date is not null then 'Usual care' end
        type: category
        label: Received
        levels: [Usual care, Scratch]
      switched:
        sql: (received <> arm) is true or (why_no_scratch is not null and scratch_date is null)
        type: boolean
      spontaneous: {sql: (why_no_ivf = 'Spontaneous pregnancy') is true, type: boolean}
      no_embryo:
        sql: why_no_embryos is not null or (why_no_eggs <> 'Cycle cancelled') is true
        type: boolean
      cancelled: {sql: (why_no_eggs = 'Cycle cancelled') is true, type: boolean}
      no_contraception:
        sql: (why_no_scratch = 'No contraception') is true and scratch_date is null
        type: boolean
      not_fresh: {sql: frozen_transfer is true, type: boolean}
      no_ivf: {sql: ivf_decided is not null and fsh_date is null, type: boolean}
      other_protocol:
        sql: exists (select 1 from stimulations s where s.id = participants.id and s.protocol = 'Ultra-long')
        type: boolean
      per_protocol:
        sql: >
          not (found_ineligible is true or switched or spontaneous or no_embryo or cancelled or no_contraception
               or not_fresh or no_ivf or other_protocol)
        type: boolean

      # Safety (SAP 11.3, 11.14)
      treated_on: {sql: "coalesce(scratch_date, fsh_date)", type: date}
      last_seen:
        sql: >
          greatest(coalesce((select ended from exits e where e.id = participants.id), cutoff),
                   (select max(onset) from adverse_events a where a.id = participants.id and (a.serious or not a.expected)))
        type: date
      years_treated: {sql: (last_seen - treated_on) / 365, type: number, label: Woman-years}
      years_randomised: {sql: (last_seen - randomised) / 365, type: number, label: Woman-years}
      bled_after_scratch:
        sql: >
          exists (select 1 from adverse_events a
                  where a.id = participants.id and a.term = 'Vaginal bleeding' and a.onset - scratch_date between 0 and 2)
        type: boolean
        label: Vaginal bleeding within two days of the scratch
      # Harm to a baby must be seen at once, so these do not wait for the 10.5 months.
      pregnancy_over:
        sql: babies_born > 0 or (implantation and exit_reason is not null)
        type: boolean
        label: "Pregnant, and has since delivered or left follow-up"
      abnormal_babies:
        sql: select count(abnormality_found) from fetuses f where f.id = participants.id
        type: number
        label: Severe congenital abnormality
      neonatal_deaths: {sql: select count(died) from fetuses f where f.id = participants.id, type: number, label: Neonatal death}
      any_abnormality: {sql: abnormal_babies > 0, type: boolean, label: Severe congenital abnormality}
      any_neonatal_death: {sql: neonatal_deaths > 0, type: boolean, label: Neonatal death}
      any_low_weight:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.low_weight)
        type: boolean
        label: Low birthweight
      any_very_low_weight:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.very_low_weight)
        type: boolean
        label: Very low birthweight
      any_small:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.centile < 10)
        type: boolean
        label: Small for gestational age
      any_large:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.centile >= 95)
        type: boolean
        label: Large for gestational age
      very_preterm_delivery:
        sql: exists (select 1 from fetuses f where f.id = participants.id and f.counted and f.preterm and f.gestation_days < 224)
        type: boolean
        label: Very preterm delivery

  previous_pregnancies:
    id: id
    columns:
      outcome: {type: category, levels: [Live birth, Stillbirth, Miscarriage, Ectopic, Termination]}
      weeks: {type: number, range: [3, 44]}

  procedures:
    id: id
    label: Scratch forms
    access: sealed
    columns:
      scheduled: {type: date}
      performed: {type: date}
      elsewhere: {type: boolean}
      missed: {type: category, levels: *missed}
      tolerated: {type: boolean}

  pain:
    id: id
    label: Pain scores
    access: sealed
    columns:
      timepoint: {type: category, label: Time after the scratch, levels: [30 minutes, 24 hours, 7 days]}
      answered: {type: date}
      score: {type: number, label: Pain (0 to 10), range: [0, 10]}
      wording: {type: category, label: Wording of the question, levels: {1: First version, 2: Second version, Unknown: Unknown}}
      ambiguous: {type: boolean, label: Ambiguous reply}
    derive:
      mistimed:
        sql: >
          answered - (select performed from procedures p where p.id = pain.id)
          > case timepoint when '30 minutes' then 0 when '24 hours' then 2 else 10 end
        type: boolean
        label: Late reply

  stimulations:
    id: id
    label: Cycles
    columns:
      decided: {type: date}
      not_started: {type: category, levels: *no_ivf, access: closed}
      fsh_started: {type: date}
      protocol: {type: category, label: Protocol, levels: [Antagonist, Long (day 2), Long (day 21), Ultra-long]}
      fsh_drug: {type: category, label: FSH drug, levels: [Gonal F, Merional, Menopur, Bemfola, Gonal F and Menopur, Other]}
      other_medication: {type: boolean, label: Other medication}
    derive:
      started: {sql: fsh_started is not null, type: boolean, label: Started stimulation}
      protocol_change:
        sql: >
          case when starts_with(protocol, participants.planned_protocol) then 'As planned'
               when protocol is not null then 'Changed from ' || lower(participants.planned_protocol) end
        type: category
        label: Change of protocol
        levels: [As planned, Changed from long, Changed from antagonist]

  collections:
    id: id
    label: Cycles
    columns:
      attended: {type: date}
      fsh_days: {type: number, label: Days of FSH}
      trigger: {type: category, label: Trigger, levels: [hCG, Agonist]}
      no_eggs: {type: category, levels: *no_eggs}
      no_embryos: {type: category, label: Why there was no embryo, levels: *no_embryos}
      method: {type: category, label: Fertilisation method, levels: *methods}
      why_changed: {type: category, levels: [Sperm quality, Other]}
      eggs: {type: number, label: Eggs collected, access: closed}
      fertilised: {type: number, label: Eggs fertilised, access: closed}
      embryos_made: {type: number, label: Embryos on day 1, access: closed}
    derive:
      any_eggs: {sql: no_eggs is null, type: boolean, label: Had eggs collected}
      any_fertilised: {sql: fertilised > 0, type: boolean, label: Had an egg fertilised}
      any_embryos: {sql: embryos_made > 0, type: boolean, label: Had an embryo}
      method_changed: {sql: method <> participants.planned_method, type: boolean, label: Method changed from that planned}

  transfers:
    id: id
    label: Cycles with an embryo
    columns:
      attended: {type: date}
      no_transfer: {type: category, levels: [Abnormal uterine cavity, Hyperstimulation, No suitable embryo, Other]}
      embryo_day: {type: category, label: Day of embryo transfer, levels: *days, access: closed}
      replaced: {type: category, label: Embryos transferred, levels: {1: Single, 2: Double}, access: closed}
      frozen: {type: boolean, label: Frozen embryo}
      difficult: {type: boolean, label: Difficult transfer}
      catheter: {type: category, label: Catheter, levels: [Cook, Wallace with obturator, Wallace Sure-Pro, Other]}
      blood: {type: boolean, label: Blood on the catheter}
      fluid: {type: boolean, label: Fluid in the endometrium}
      volsellum: {type: boolean, label: Volsellum used}
    derive:
      done: {sql: no_transfer is null, type: boolean, label: Had an embryo transfer}

  embryos:
    id: id
    label: Embryos transferred
    access: closed
    columns:
      embryo_day: {type: number, range: [2, 6]}
      scheme: {source: system, type: category, label: Grading system, levels: [Gardner, New NEQAS, Old NEQAS]}
      expansion: {type: number, range: [1, 6]}
      inner_mass: {type: category, levels: [A, B, C, D, 1, 2, 3, 4, 5]}
      trophectoderm: {type: category, levels: [A, B, C, D, 1, 2, 3, 4]}
      cells: {type: number}
      shape: {type: number, range: [1, 4]}
      fragmentation: {type: number, range: [1, 4]}
    derive:
      cleavage_score: {sql: "cells::int || '/' || shape::int || '/' || fragmentation::int", type: text}
      blastocyst_quality:
        sql: if(embryo_day >= 5 and cells is null, blastocyst_grade(scheme, expansion, inner_mass || '/' || trophectoderm), null)
        type: category
        levels: [Excellent, Very good, Good, "Fair, freezable", Fair, Poor, Early blastocyst, Not in the table]
      cleavage_quality:
        sql: >
          case when cells is null then null
               when embryo_day = 2 then day_2_grade(cells, cleavage_score)
               when embryo_day = 3 then day_3_grade(cells, cleavage_score)
               when embryo_day >= 5 then 'Arrested' else 'Not in the table' end
        type: category
        levels: [Excellent, Good, Fair, Poor, Very poor, Slow, Arrested, Not in the table]

  pregnancy_tests:
    id: id
    access: closed
    columns:
      positive: {type: boolean}

  scans:
    id: id
    access: closed
    columns:
      scanned: {type: date}
      finding: {type: category, levels: *findings}
      heartbeats: {type: number, range: [0, 4]}

  follow_ups:
    id: id
    access: closed
    columns:
      visit: {type: category, levels: [3 months, 6 months, 10.5 months]}

  # One row for each fetus that had a heartbeat, once its outcome is known.
  fetuses:
    id: id
    label: Babies
    access: closed
    columns:
      ended: {type: date, label: Date of birth}
      outcome: {type: category, levels: [Live birth, Stillbirth, Miscarriage, Termination]}
      gestation_days: {type: number, label: Gestation (days), range: [42, 308]}
      sex: {type: category, label: Sex, levels: [Female, Male]}
      birthweight: {type: number, label: Birthweight (g), range: [250, 6500]}
      abnormality_found: {type: date, label: Severe abnormality diagnosed}
      died: {type: date, label: Neonatal death}
    derive:
      # A spontaneous pregnancy has no egg collection, and so no window.
      counted:
        sql: >
          outcome in ('Live birth', 'Stillbirth') and gestation_days >= 168
          and (participants.collected is null or ended <= participants.window_ends)
        type: boolean
      preterm: {sql: outcome = 'Live birth' and gestation_days < 259, type: boolean}
      centile:
        sql: >
          select centile_band(fetuses.birthweight, c.centile, c.grams) from growth_chart c
          where fetuses.outcome = 'Live birth' and c.sex = fetuses.sex and c.weeks = floor(fetuses.gestation_days / 7)
        type: number
      low_weight: {sql: outcome = 'Live birth' and (birthweight < 2500 or centile < 10), type: boolean}
      very_low_weight: {sql: outcome = 'Live birth' and (birthweight < 1500 or centile < 5), type: boolean}

  # Simulated. A real trial would put its chosen standard here.
  growth_chart:
    columns:
      sex: {type: category, levels: [Female, Male]}
      weeks: {type: number}
      centile: {type: number}
      grams: {type: number}

  adverse_events:
    id: id
    label: Adverse events
    access: closed
    columns:
      onset: {type: date, label: Onset}
      term: {type: category, label: Event}
      expected: {type: boolean, label: Expected}
      seriousness:
        type: category
        label: Seriousness
        levels: [Death, Life-threatening, Admitted to hospital, Longer hospital stay, Lasting disability]
      frequency: {type: category, label: Frequency, levels: [Isolated, Intermittent, Continuous, Unknown]}
      intensity: {type: category, label: Intensity, levels: [Mild, Moderate, Severe]}
      outcome: {type: category, label: Outcome, levels: [Recovered, Improved, Unchanged, Worse, Persisted, Death]}
      action: {type: category, label: Action, levels: [Observation, Medication, Surgery]}
      relationship:
        type: category
        label: Relationship to the scratch
        levels: [Definite, Probable, Possible, Unlikely, Unrelated, Not assessable]
        access: sealed
    derive:
      serious: {sql: seriousness is not null, type: boolean, label: Serious}
      after_treatment: {sql: onset >= participants.treated_on, type: boolean, label: Began once treatment had started}
      serious_after_treatment: {sql: serious and after_treatment, type: boolean, label: "Serious, and began once treatment had started"}
      before_ivf: {sql: after_treatment and onset < participants.fsh_date, type: boolean, label: Began between the scratch and IVF}

  exits:
    id: id
    label: Women whose follow-up has ended
    access: closed
    columns:
      ended: {type: date}
      reason: {type: category, label: End of follow-up, levels: *exits}
      why_withdrew:
        type: category
        levels: [Not interested, Illness, No time, Unhappy with allocation, Prefers not to say, Other]

design:
  site: site
  factors:
    treatment: {allocated: arm, received: received}

populations:
  itt: {label: Intention to treat, where: data_withdrawn is null}
  itt_due: {label: "Intention to treat, follow-up period run", where: data_withdrawn is null and due}
  complete: {label: Complete cases, where: data_withdrawn is null and due and live_birth is not null}
  pp: {label: "Per protocol, follow-up period run", where: data_withdrawn is null and due and per_protocol}
  safety: {label: Safety population, where: data_withdrawn is null and received is not null, arm: received}
  safety_as_randomised: {label: Safety population, where: data_withdrawn is null and received is not null}
  scratched: {label: Women who had a scratch, where: data_withdrawn is null and scratch_date is not null, arm: received}
  scratched_in_trial: {label: Women who had the trial's scratch, where: data_withdrawn is null and not scratched_elsewhere}
  scratched_then_ivf: {label: Women who had a scratch and IVF, where: data_withdrawn is null and delay is not null, arm: received}

models:
  stratified: &stratified
    label: Adjusted for unit and protocol
    covariates: [site, planned_protocol]
    rr: [log-binomial, log-poisson]
    rd: [log-binomial, log-poisson, identity-binomial, identity-poisson]
    irr: &counts [{method: poisson, max_variance_to_mean: 1.5}, negative-binomial]
  adjusted:
    <<: *stratified
    label: Fully adjusted
    covariates: [site, planned_protocol, age, bmi, smoker, infertile_years, pregnant_before]
  crude:
    label: Unadjusted
    rd: [identity-binomial, newcombe]
    or: [logistic, exact]
    irr: *counts
  with_arm: {label: Adjusted for the arm, irr: *counts}
  by_embryos: {label: Adjusted for embryos transferred, covariates: [embryos_replaced], irr: *counts}

overview:
  primary: primary
  outcomes:
    - {output: secondary, outcome: clinical_pregnancy, benefit: higher}
    - {output: secondary, outcome: miscarriage, benefit: lower}
    - {output: secondary, outcome: multiple_birth}
    - {output: serious_since_randomisation, benefit: lower}
  serious:
    - {output: secondary, outcome: stillbirth}
    - {output: babies, outcome: any_neonatal_death}
    - serious_since_randomisation

sections:
  - title: Primary outcome
    outputs:
      - &primary
        id: primary
        kind: binary
        title: Live birth
        sap_section: 11.9.1
        population: itt_due
        outcomes: [live_birth]
        missing: non-event
        measures: [rd, rr, or]
        models: [unadjusted, stratified, adjusted]
        notes:
          - The unadjusted comparison is the primary one. An unknown outcome counts as no live birth, and twins count once.
          - A woman is analysed once her 10.5 months have run, because failure is known much sooner than a birth.
      - id: interim
        kind: interim
        title: Conditional power
        sap_section: "8"
        of: {output: primary, model: unadjusted, measure: rd}
        benefit: higher
        planned: 1044
        spending: none
        three_standard_errors: false
        target_effect: 0.1
        notes: The trial has no formal stopping rule. The committee may ask once for conditional power, to judge futility.
      - id: estimand
        kind: estimand
        sap_section: 11.9.1.2
        patients: Women aged 18 to 37 who are to have their first IVF or ICSI cycle, and are expected to respond well
        treatments: A scratch in the cycle before IVF, against IVF alone
        outcome: At least one baby born alive from 24 weeks, within 10.5 months of egg collection
        summary: Difference in the proportion of women with a live birth
        intercurrent_events:
          Scratch missed, or arranged elsewhere: Analysed as allocated
          Spontaneous pregnancy: A live birth from it counts
          No IVF, or no embryo transfer: No live birth, unless one is known
          Death before delivery: No live birth, in every analysis

  - title: Safety
    outputs:
      # Who had a scratch, and when, is sealed. These use neither, so a report with coded arms can show them.
      - <<: &since_randomisation
          kind: adverse_events
          prespecified: false
          population: itt
          table: adverse_events
          terms: [term]
          exposure: years_randomised
          measures: [irr]
          models: [crude]
        id: serious_since_randomisation
        title: Serious adverse events since randomisation
        where: serious
        label: Any serious event
        overview:
          - {label: Fatal, where: seriousness = 'Death' or outcome = 'Death'}
          - {label: Unexpected, where: not expected}
      - <<: *since_randomisation
        id: serious_kinds
        title: Serious adverse events since randomisation, by seriousness, intensity and outcome
        where: serious
        label: Any serious event
        terms: []
        by: [seriousness, frequency, intensity, outcome]
        measures: []
        models: [unadjusted]
      - {<<: *since_randomisation, id: events_since_randomisation, title: Adverse events since randomisation, label: Any event}
      - &serious
        id: serious_events
        kind: adverse_events
        title: Serious adverse events, by treatment received
        sap_section: 11.14.1
        population: safety
        table: adverse_events
        where: serious_after_treatment
        label: Any serious event
        overview: [{label: Expected, where: expected}, {label: Unexpected, where: not expected}]
        by: [seriousness, frequency, intensity, outcome]
        exposure: years_treated
        measures: [irr]
        models: [crude]
        notes: Events and time count from the scratch, or without one from the start of stimulation.
      - &events
        <<: *serious
        id: events
        title: Adverse events, by treatment received
        where: after_treatment
        label: Any event
        terms: [term]
        by: []
        notes: >
          Events and time count from the scratch, or without one from the start of stimulation. An expected event is
          recorded only the first time that a woman has it.
      - {<<: *serious, id: serious_as_randomised, title: "Serious adverse events, as randomised", population: safety_as_randomised, by: []}
      - {<<: *events, id: events_as_randomised, title: "Adverse events, as randomised", population: safety_as_randomised, terms: []}
      - id: related_events
        kind: adverse_events
        title: Serious adverse events, by relationship to the scratch
        sap_section: 11.14.1
        population: scratched
        table: adverse_events
        where: serious_after_treatment
        label: Any serious event
        overview: [{label: At least possibly related, where: "relationship in ('Definite', 'Probable', 'Possible')"}]
        by: [relationship]
        by_arm: false
        exposure: years_treated
      - id: events_before_ivf
        kind: adverse_events
        title: Adverse events between the scratch and IVF
        sap_section: "11.14"
        population: scratched_then_ivf
        table: adverse_events
        where: before_ivf
        label: Any event
        overview: [serious, {label: Unexpected, where: not expected}]
        by_arm: false
        terms: [term]
      - {id: bleeding, kind: summary, title: Bleeding after the scratch, sap_section: 11.14.1, population: scratched, variables: [bled_after_scratch], by_arm: false}
      - &baby_events
        id: baby_events
        kind: count
        title: Babies with a serious event, per pregnant woman
        sap_section: 11.14.2
        population: safety
        where: pregnancy_over
        outcomes: [abnormal_babies, neonatal_deaths]
        models: [crude]
        p_values: false
      - &babies
        id: babies
        kind: binary
        title: Pregnant women with an affected baby, by treatment received
        sap_section: 11.14.2
        population: safety
        where: pregnancy_over
        outcomes: [any_abnormality, any_neonatal_death, any_low_weight, any_very_low_weight, any_small, any_large,
                   preterm_delivery, very_preterm_delivery]
        measures: [rd]
        models: [crude]
        p_values: false
        notes: >
          Low birthweight is under 2,500 g or the 10th centile, and very low under 1,500 g or the 5th. Small is under the
          10th centile, and large from the 95th. The growth chart is simulated, and is not for clinical use.
      - {<<: *baby_events, id: baby_events_as_randomised, title: "Babies with a serious event, per pregnant woman, as randomised", population: itt}
      - {<<: *babies, id: babies_as_randomised, title: "Pregnant women with an affected baby, as randomised", population: itt}

  - title: Progress
    open: true
    outputs:
      - {id: recruitment, kind: recruitment, sap_section: "5", date: randomised, target: 1044, start: 2023-07-03, end: 2025-10-31, forecast: true}
      - id: flow
        kind: consort
        sap_section: "11.2"
        steps:
          - {id: contacted, label: Contacted, table: screening}
          - {id: willing, label: Willing to be screened, table: screening, where: unwilling is null, reasons: unwilling}
          - {id: eligible, label: Eligible, table: screening, where: ineligible is null, reasons: ineligible}
          - {id: consented, label: Consented, table: screening, where: declined is null, reasons: declined}
          - {id: randomised, label: Randomised, split: true}
          - {id: itt, label: Intention to treat, where: data_withdrawn is null, left_label: Refused use of their data}
          - id: started
            label: Started IVF
            where: fsh_date is not null
            ongoing: ivf_decided is null
            ongoing_label: Waiting to start
            left_label: Did not start IVF
          - id: collected
            label: Eggs collected
            where: collected is not null
            reasons: why_no_eggs
            ongoing: why_no_eggs is null
          - id: transferred
            label: Embryo transferred
            where: had_transfer
            reasons: why_not_transferred
            ongoing: why_not_transferred is null
      - id: pregnancy_flow
        kind: consort
        title: Flow of pregnancies, spontaneous ones included
        sap_section: "11.2"
        population: itt
        open: false
        steps:
          - id: randomised
            label: Intention to treat
            split: true
            counts:
              - {id: no_ivf, label: Did not start IVF, where: no_ivf, reasons: why_no_ivf}
          - id: tested
            label: Had a pregnancy test
            where: test_positive is not null
            ongoing: exit_reason is null
            left_label: No transfer or pregnancy
          - {id: positive, label: Positive test, where: implantation, left_label: Not pregnant}
          - {id: heartbeat, label: Heartbeat on the early scan, where: scan = 'Viable', reasons: scan, ongoing: scan is null and exit_reason is null}
          - &contact {id: month_3, label: Pregnant at 3 months, where: last_visit >= 3, reasons: why_no_birth, ongoing: exit_reason is null}
          - {<<: *contact, id: month_6, label: Followed up at 6 months, where: last_visit >= 6}
          - <<: *contact
            id: birth
            label: Live birth
            where: live_birth
            counts:
              - {id: preterm, label: Preterm, where: preterm_delivery}
              - {id: month_10, label: Followed up at 10.5 months, where: last_visit >= 10.5}
      - {id: contact, kind: summary, title: How women were first contacted, sap_section: "11.2", table: screening, variables: [contact]}
      - id: returns
        kind: forms
        title: Completeness of forms
        sap_section: "11.2"
        population: itt
        forms:
          - {id: baseline, label: "Baseline, with every covariate", received: bmi is not null and infertile_years is not null and smoker is not null}
          - {id: cycle, label: Start of the cycle, due: randomised + 90 <= cutoff, received: ivf_decided is not null}
          - {id: collection, label: Egg collection, due: fsh_date + 21 <= cutoff, received: collected is not null or why_no_eggs is not null}
          - id: transfer
            label: Embryo transfer
            due: collected + 60 <= cutoff
            received: transferred is not null or why_not_transferred is not null
          - {id: outcome, label: Primary outcome, due: due, received: live_birth is not null, open: false}
      - id: pilot
        kind: criteria
        title: Internal pilot, to 31 December 2023
        sap_section: "4.1"
        criteria:
          - {id: recruited, label: Women recruited, where: &in_pilot "randomised <= date '2023-12-31'", green: ">= 108"}
          - {id: rate, label: Recruits per unit per month, where: *in_pilot, per: {table: units, total: pilot_months}, green: ">= 3"}
          - id: on_time
            label: Scratches done on the day scheduled
            table: procedures
            where: scheduled <= date '2023-12-31'
            proportion: performed = scheduled
            green: ">= 75%"
            open: false
      - id: exits
        kind: summary
        title: End of follow-up
        sap_section: "11.2"
        open: false
        population: itt
        table: exits
        variables: [reason, {column: why_withdrew, where: reason = 'Withdrew consent', label: Why consent was withdrawn}]
      - id: populations
        kind: populations
        title: Analysis populations
        sap_section: "10.1"
        open: false
        populations:
          - {population: itt, reasons: {Refused use of her data: data_withdrawn is not null}}
          - {population: itt_due, within: itt, reasons: {Her 10.5 months have not yet run: not due}}
          - {population: complete, within: itt_due, reasons: {Primary outcome unknown: live_birth is null}}
          - population: pp
            within: itt_due
            reasons:
              Did not meet the entry criteria: found_ineligible
              Did not have the allocated treatment: switched
              Spontaneous pregnancy: spontaneous
              No embryo generated: no_embryo
              Cycle cancelled: cancelled
              No contraception before the scratch: no_contraception
              Frozen embryo transfer: not_fresh
              Did not have IVF: no_ivf
              Neither long nor antagonist protocol: other_protocol
          - {population: safety, within: itt, reasons: {Has had neither a scratch nor IVF: received is null}}

  - title: Baseline
    open: true
    outputs:
      - id: baseline
        kind: summary
        title: Baseline characteristics
        sap_section: "11.4"
        population: itt
        variables:
          - age
          - bmi
          - ethnicity
          - smoker
          - {column: cigarettes, where: smoker, label: "Cigarettes a week, among smokers"}
          - drug_use
          - drinks
          - {column: alcohol, where: drinks, label: "Units of alcohol a week, among drinkers"}
          - infertile_years
          - treated_before
          - {label: "Earlier treatments, among those treated", where: treated_before, ticks: [had_ivf, had_iui, had_clomifene, had_other]}
          - gravidity
          - past_miscarriages
          - parity
          - hydrosalpinx
          - planned_method
          - planned_protocol
          - programming
          - site
      - id: completers
        kind: summary
        title: Baseline, by whether the primary outcome is known
        sap_section: "11.8"
        open: false
        population: itt_due
        by: completer
        variables: [age, bmi, smoker, infertile_years, drug_use, pregnant_before, past_miscarriages]

  - title: Sensitivity of the primary outcome
    outputs:
      - <<: &set
          kind: binary
          sap_section: 11.9.2
          outcomes: [live_birth]
          measures: [rd, rr, or]
          models: [unadjusted, adjusted]
        id: set_a
        title: "A: intention to treat, best case"
        population: itt_due
        missing: event
        notes: &best_case An unknown outcome counts as a live birth, unless the woman died.
      - {<<: *set, id: set_b, title: "B: complete cases", population: complete}
      - {<<: *set, id: set_c, title: "C: per protocol, best case", population: pp, missing: event, notes: *best_case}
      - {<<: *set, id: set_d, title: "D: per protocol, worst case", population: pp, missing: non-event}
      - {<<: *set, id: set_e, title: "E: per protocol, complete cases", population: pp}
      - &forest
        id: sets_rd
        kind: forest
        title: "All analysis sets: risk difference"
        sap_section: 11.9.2
        measure: rd
        benefit: higher
        of: [{output: primary, label: "Primary: intention to treat, worst case"}, set_a, set_b, set_c, set_d, set_e]
      - {<<: *forest, id: sets_rr, title: "All analysis sets: risk ratio", measure: rr}
      - {<<: *forest, id: sets_or, title: "All analysis sets: odds ratio", measure: or}
      - id: live_babies_spread
        kind: summary
        title: Babies born alive to each woman
        sap_section: 11.9.3
        population: itt_due
        variables: [live_babies_band]
      - id: live_babies
        kind: count
        title: Live births as a count
        sap_section: 11.9.3
        population: itt_due
        outcomes: [live_babies]
        models: [crude, adjusted]
        adjusted_rates: true

  - title: Secondary outcomes
    outputs:
      - &secondary
        id: secondary
        kind: binary
        title: Secondary outcomes
        sap_section: "11.13"
        population: itt_due
        outcomes: &secondaries [implantation, clinical_pregnancy, ectopic, miscarriage, multiple_birth, preterm_delivery, stillbirth]
        measures: [rd, rr, or]
        models: [crude, adjusted]
        notes: An outcome that is not known to have happened counts as not having happened.
      - &among_pregnant
        <<: *secondary
        id: secondary_pregnant
        title: Secondary outcomes among women with a positive pregnancy test
        where: implantation
        outcomes: [miscarriage, multiple_birth, preterm_delivery, stillbirth]
      - {<<: *secondary, id: secondary_pp, title: "Secondary outcomes, per protocol", population: pp}
      - {<<: *among_pregnant, id: secondary_pregnant_pp, title: "Secondary outcomes among pregnant women, per protocol", population: pp}

  - title: Exploratory analyses
    outputs:
      - &subgroups
        id: subgroups
        kind: binary
        title: Live birth in subgroups
        sap_section: "11.11"
        population: itt_due
        outcomes: [live_birth]
        missing: non-event
        measures: [or]
        subgroups: [method_used, transfer_day, protocol_used, embryos_replaced, frozen_transfer, recurrent_miscarriage, programmed]
        notes: The first five are known only after randomisation, and only for women who reached that stage of the cycle.
      - {<<: *subgroups, id: subgroups_secondary, title: Secondary outcomes in subgroups, outcomes: *secondaries}
      - id: babies_spread
        kind: summary
        title: Babies born after single and double transfers
        sap_section: "11.10"
        population: itt_due
        where: had_transfer
        by: embryos_replaced
        variables: [babies_born]
        statistics: [mean, range, total]
      - &embryos_alone
        id: embryos_alone
        kind: association
        title: Babies born, for each further embryo transferred
        sap_section: "11.10"
        population: itt_due
        where: had_transfer
        outcomes: [babies_born]
        predictor: embryo_count
        as_counts: true
        by_arm: false
      - {<<: *embryos_alone, id: embryos_and_arm, title: "Babies born, for each further embryo transferred, given the arm", model: with_arm}
      - id: babies_by_embryos
        kind: count
        title: Babies born, by the number of embryos transferred
        sap_section: "11.10"
        population: itt_due
        where: had_transfer
        outcomes: [babies_born]
        models: [by_embryos]
        subgroups: [embryos_replaced]
      - id: delay_effect
        kind: association
        title: Pregnancy and live birth, by the delay from scratch to IVF
        sap_section: "11.12"
        population: itt_due
        outcomes: [clinical_pregnancy, known_live_birth]
        predictor: delay
        arm: Scratch
        log_odds: true

  - title: The IVF cycle
    outputs:
      - id: stimulation
        kind: summary
        title: Stimulation
        sap_section: "11.5"
        population: itt
        table: stimulations
        where: started
        variables: [protocol, protocol_change, fsh_drug, other_medication]
      - id: egg_collection
        kind: summary
        title: Egg collection and fertilisation
        sap_section: "11.5"
        population: itt
        table: collections
        variables:
          - fsh_days
          - trigger
          - any_eggs
          - {column: no_eggs, where: not any_eggs, label: Why no eggs were collected}
          - label: Among women with eggs collected
            where: any_eggs
            variables: [eggs, method, method_changed, any_fertilised, any_embryos]
          - {column: why_changed, where: method_changed, label: Why the method changed}
          - {column: fertilised, where: any_fertilised, label: "Eggs fertilised, where any were"}
          - {column: embryos_made, where: any_embryos, label: "Embryos on day 1, where there were any"}
      - id: embryo_transfer
        kind: summary
        title: Embryo transfer
        sap_section: "11.5"
        population: itt
        table: transfers
        variables:
          - done
          - {column: no_transfer, where: not done, label: Why there was no transfer}
          - label: Among women with a transfer
            where: done
            variables: [replaced, embryo_day, frozen, difficult, catheter, blood, fluid, volsellum]
      - id: embryo_quality
        kind: summary
        title: Quality of the embryos transferred
        sap_section: "11.5, 14"
        population: itt
        table: embryos
        variables:
          - {column: blastocyst_quality, where: cells is null, label: Quality of blastocysts}
          - {column: cleavage_quality, where: cells is not null, label: Quality of cleavage embryos}

  - title: The scratch
    outputs:
      - id: uptake
        kind: summary
        title: Uptake of the scratch
        sap_section: "11.2"
        population: itt
        where: past_scratch
        variables:
          - scratched
          - {column: scratched_elsewhere, where: scratched, label: Done outside the trial}
          - {column: why_no_scratch, where: why_no_scratch is not null, label: Why the scratch was not done}
      - &tolerability
        id: tolerability
        kind: proportion
        title: "Tolerability: complete cases"
        sap_section: "11.6"
        population: scratched_in_trial
        outcomes: [tolerated]
        interval: wilson
        by_arm: false
      - {<<: *tolerability, id: tolerability_worst, title: "Tolerability: worst case", missing: non-event}
      - &pain
        id: pain
        kind: distribution
        title: Pain after the scratch
        sap_section: "11.6"
        population: scratched_in_trial
        table: pain
        by: timepoint
        by_arm: false
        variables: [score]
      - <<: *pain
        id: pain_checks
        kind: summary
        title: Pain, by the question's wording and without doubtful replies
        statistics: [mean, median]
        variables:
          - score
          - ambiguous
          - mistimed
          - {column: score, id: unambiguous, where: not ambiguous, label: Without ambiguous replies}
          - {column: score, id: timely, where: not mistimed, label: Without late replies}
          - {column: score, id: first_wording, where: wording = 'First version', label: First wording}
          - {column: score, id: second_wording, where: wording = 'Second version', label: Second wording}
          - {column: score, id: unknown_wording, where: wording = 'Unknown', label: Wording unknown}
      - id: delay
        kind: distribution
        title: Delay from the scratch to IVF
        sap_section: "11.7"
        population: scratched_in_trial
        by_arm: false
        variables: [delay]
        plots: [histogram, box]
        notes: The delay is missing for a woman who has not started IVF.

  - title: Listings
    outputs:
      - &listing
        id: serious_listing
        kind: listing
        title: Serious adverse events
        sap_section: 11.14.1
        population: itt
        table: adverse_events
        where: serious
        columns: [received, onset, term, expected, seriousness, frequency, intensity, relationship, action, outcome]
      - {<<: *listing, id: event_listing, title: Other adverse events, where: not serious, columns: [received, onset, term, expected]}
      - id: baby_listing
        kind: listing
        title: Babies with a serious event
        sap_section: 11.14.1
        population: itt
        table: fetuses
        where: abnormality_found is not null or died is not null
        columns: [received, ended, gestation_days, birthweight, abnormality_found, died]

  - title: Methods
    outputs:
      - <<: *primary
        id: model_checks
        title: Checks of the adjusted logistic model
        sap_section: "12"
        measures: [or]
        models: [adjusted]
        diagnostics: true
        notes: []
      - id: count_checks
        kind: count
        title: Checks of the model of live births as a count
        sap_section: "12"
        population: itt_due
        outcomes: [live_babies]
        models: [crude]
        diagnostics: true
      - id: deviations
        kind: deviations
        open: true
        deviations:
          - sap_section: "11.2"
            planned: Pregnancy outcomes are kept from the management group even when pooled, yet pooled summaries are allowed.
            done: They are in the closed report only.
            reason: The stricter of two statements that conflict.
          - sap_section: "12"
            planned: Overdispersion is a ratio of mean to variance above 1.5.
            done: The ratio is of variance to mean.
            reason: The ratio is upside down as written.
          - sap_section: 11.14.2
            planned: Very preterm is before 24 weeks.
            done: It is before 32 weeks.
            reason: No birth before 24 weeks counts as a delivery in this trial.
          - sap_section: 11.14.2
            planned: Birthweight centiles come from a published standard.
            done: They come from a simulated chart, by sex and completed week.
            reason: The standard is a third party's table.
          - sap_section: 11.9.1
            planned: Every woman randomised is analysed.
            done: Until follow-up is complete, only those whose 10.5 months have run.
            reason: Otherwise women who are still pregnant would count as failures.
          - sap_section: 11.9.1.1
            planned: Adjusted risk ratios come from a log-binomial model.
            done: If that has no valid fit, they come from Poisson regression with robust variance.
            reason: This fallback is named for risk differences, and none is for risk ratios.
          - sap_section: "11.13, 11.14.2"
            planned: Unadjusted risk differences have a normal approximation's interval.
            done: Where an arm has no events, the interval is Newcombe's.
            reason: The approximation gives none, and rare harms most need one.
          - sap_section: "4.2"
            planned: The 10.5 months run from egg collection.
            done: For a frozen embryo they run from the transfer, less the embryo's age. With no egg collection, any birth counts.
            reason: A birth at term could otherwise fall outside them.
          - sap_section: "11.3"
            planned: Age is taken at egg collection.
            done: It is taken at randomisation for a woman with no egg collection.
            reason: She would otherwise drop out of the adjusted analyses.
          - sap_section: "11.6"
            planned: The management group chooses the window for a timely pain score.
            done: Up to day 2 for the 24-hour score, and day 10 for the 7-day score.
            reason: No window is given.
          - sap_section: "14"
            planned: The grading tables overlap on day 3, and leave out some scores and day 4.
            done: >
              On day 3, very poor comes before slow and poor, and any other embryo of up to five cells is slow. Scores
              that are left out have a line of their own.
            reason: Each embryo needs exactly one grade.
