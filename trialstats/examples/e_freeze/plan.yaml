# E-Freeze, with simulated data. Three days after egg collection, couples having IVF are randomised to a fresh embryo
# transfer, or to having all their embryos frozen and one or two transferred later.
#
# A frozen transfer comes weeks after a fresh one, so the date of anything that follows it gives away the arm. Those
# dates are sealed, and the outcomes are derived without them.
format: 1
trial: {title: Simulated E-Freeze trial of frozen or fresh embryo transfer, sap_version: "1.0", simulated: true}

functions:
  # A woman's outcome from her forms or babies: true if any has it, unknown if any might, and false if she has none.
  # It is unknown until `known`, when no more forms can come.
  worst:
    arguments: [known, flags]
    sql: >
      case when not known then null when list_contains(flags, true) then true
      when list_count(flags) < len(flags) then null else false end
  # Days of gestation, from the transfer of an embryo of a given age.
  gestation:
    arguments: [on_date, transfer_date, embryo_day]
    sql: on_date - transfer_date + embryo_day + 14

tables:
  consents:
    label: Couples who consented
    columns:
      clinic: &clinic {type: category, label: Fertility clinic}
      result:
        type: category
        label: Result of consent
        levels:
          randomised: Randomised
          embryos: Fewer than three good embryos
          freeze_all: All embryos frozen on medical advice
          changed_mind: Changed their minds
          cancelled: Cycle cancelled
          other: Other reason

  participants:
    id: id
    label: Couples
    columns:
      arm: {type: category, levels: [Fresh, Frozen]}
      clinic: *clinic
      randomised: {type: date, label: Date randomised}
      eggs_collected: {type: date, label: Date of egg collection}
      age: {type: number, label: Woman's age at ovarian stimulation (years), range: [16, 50]}
      ethnicity: {type: category, label: Woman's ethnic group, levels: [White, Asian, Black, Mixed, Other]}
      smoking: {type: category, label: Woman's smoking, levels: [Never, Former, Current]}
      height: {type: number, label: Height (cm), range: [130, 210]}
      weight: {type: number, label: Weight (kg), range: [30, 180]}
      infertility: {type: category, label: Type of infertility, levels: [Primary, Secondary]}
      previous_pregnancies: {type: number}
      previous_births: {type: number}
      cause:
        type: category
        label: Main cause of infertility
        levels: [Unexplained, Male factor, Ovulatory, Tubal, Endometriosis, Other]
      infertile_months: {type: number, label: Duration of infertility (months)}
      scratch: {type: boolean, label: Endometrial scratch}
      regimen: {type: category, label: Stimulation regimen, levels: [Antagonist, Long agonist, Short agonist]}
      fsh: {type: number, label: Total dose of FSH (IU)}
      adjuvants: {type: boolean, label: Adjuvants}
      trigger_blood_test: {type: boolean, label: Blood test on the day of the trigger}
      trigger: {type: category, label: Trigger injection, levels: [hCG, Agonist, Dual]}
      eggs: {type: number, label: Eggs collected}
      insemination: {type: category, label: Method of insemination, levels: [IVF, ICSI, Both]}
      fertilised: {type: number, label: Eggs fertilised normally}
      time_lapse: {type: boolean, label: Time-lapse imaging}
      good_embryos: {type: number, label: Good embryos on day 3}
      graded_day: {type: number, label: Day on which the embryos were graded}
      previous_collections: {type: number}
      previous_transfers: {type: number}
      uk_residents: {type: boolean, label: Both live in the UK}
      donor_gametes: {type: boolean, label: Donor eggs or sperm}
      genetic_testing: {type: boolean, label: Genetic testing of embryos planned}
      freeze_all_planned: {type: boolean, label: Freezing all embryos already planned on medical advice}
      randomised_before: {type: boolean, label: Randomised before}
      both_consents: {type: boolean, label: Both consent forms received}
      withdrew: {type: date, label: Date consent to use data was withdrawn}
      fraud: {type: category, label: Fraudulent data, levels: {items: Some items, record: Whole record}}
      # Due 14 months after randomisation for everyone, whatever the arm and the outcome.
      signed_off: {type: date, label: Date the record was signed off}
    derive:
      # Baseline, and the minimisation factors.
      bmi: {sql: weight / (height / 100) ^ 2, type: number, label: Woman's body mass index (kg/m²), decimals: 1}
      age_group:
        sql: case when age < 35 then 'Under 35' when age < 40 then '35 to 39' when age >= 40 then '40 or over' end
        type: category
        label: Woman's age (years)
        levels: [Under 35, 35 to 39, 40 or over]
      duration:
        sql: >
          case when infertile_months < 12 then 'Under 12' when infertile_months < 24 then '12 to 23'
          when infertile_months < 36 then '24 to 35' when infertile_months < 48 then '36 to 47'
          when infertile_months < 60 then '48 to 59' when infertile_months >= 60 then '60 or more' end
        type: category
        label: Months of infertility
        levels: [Under 12, 12 to 23, 24 to 35, 36 to 47, 48 to 59, 60 or more]
      collections:
        <<: &up_to_two {type: category, levels: [0, 1, 2 or more]}
        sql: if(previous_collections >= 2, '2 or more', previous_collections::int::text)
        label: Previous egg collections
      pregnancies:
        <<: *up_to_two
        sql: if(previous_pregnancies >= 2, '2 or more', previous_pregnancies::int::text)
        label: Previous pregnancies
      births:
        <<: *up_to_two
        sql: if(previous_births >= 2, '2 or more', previous_births::int::text)
        label: Previous live births
      earlier_transfers:
        sql: >
          case when previous_transfers = 0 then '0' when previous_transfers < 4 then '1 to 3'
          when previous_transfers >= 4 then '4 or more' end
        type: category
        label: Previous embryo transfers
        levels: [0, 1 to 3, 4 or more]

      # Conduct that is the same in both arms.
      exclusion:
        sql: >
          case when not both_consents then 'Consent form missing' when withdrew is not null then 'Withdrew use of data'
          when fraud = 'Whole record' then 'Fraudulent record' end
        type: category
        label: Exclusion after randomisation
        levels: [Consent form missing, Withdrew use of data, Fraudulent record]
      ineligibility:
        sql: >
          nullif(concat_ws('; ',
            if(age < 18 or age >= 42, 'Age outside 18 to 41', null),
            if(previous_collections > 2, 'Fourth or later cycle', null),
            if(not uk_residents, 'Not both UK residents', null),
            if(not both_consents, 'Consent form missing', null),
            if(good_embryos < 3, 'Fewer than three good embryos', null),
            if(graded_day <> 3, 'Embryos not graded on day 3', null),
            if(donor_gametes, 'Donor eggs or sperm', null),
            if(genetic_testing, 'Genetic testing planned', null),
            if(freeze_all_planned, 'Freezing already planned', null),
            if(randomised_before, 'Randomised before', null)), '')
        type: category
        label: Why randomised in error
      in_error: {sql: ineligibility is not null, type: boolean, label: Randomised in error}
      off_day: {sql: randomised - eggs_collected <> 3, type: boolean, label: Not randomised on day 3}
      fraudulent: {sql: fraud is not null, type: boolean, label: Fraudulent data (major)}
      genuine: {sql: not fraudulent, type: boolean, label: No fraudulent data}

      # Treatment. All of this is sealed, because its forms are.
      treatment:
        sql: select transfer from transfers t where t.id = participants.id
        type: category
        label: Transfer received
        levels: [Fresh, Frozen, No transfer]
      received: {sql: "nullif(treatment, 'No transfer')", type: category, levels: [Fresh, Frozen]}
      treatment_ended: {sql: treatment is not null, type: boolean, label: Not waiting for a transfer}
      had_transfer: {sql: received is not null, type: boolean, label: Had an embryo transfer}
      had_frozen: {sql: treatment = 'Frozen', type: boolean, label: Had a frozen transfer}
      reason:
        sql: select t.reason from transfers t where t.id = participants.id
        type: category
        label: Reason for not having the allocated transfer
      transfer_date:
        sql: select dated from transfers t where t.id = participants.id and transfer <> 'No transfer'
        type: date
      deadline: {sql: (eggs_collected + interval 3 month)::date, type: date, label: Three calendar months after egg collection}
      frozen_wait:
        sql: if(treatment = 'Frozen', transfer_date - eggs_collected, null)
        type: number
        label: Days from egg collection to frozen transfer
      timing:
        sql: >
          case when treatment = 'Frozen' and transfer_date <= deadline then 'Frozen, within 3 months'
          when treatment = 'Frozen' then 'Frozen, later' else treatment end
        type: category
        label: Transfer received
        levels: [Fresh, "Frozen, within 3 months", "Frozen, later", No transfer]
      switched: {sql: "treatment not in (arm, 'No transfer')", type: boolean, label: Had the other arm's transfer}
      untimely:
        sql: >
          case when transfer_date is not null then transfer_date > deadline
          when treatment = 'No transfer' or cutoff > deadline then true end
        type: boolean
        label: No transfer within 3 calendar months
      not_as_allocated: {sql: switched or untimely, type: boolean, label: Did not have the allocated transfer in time}
      complied: {sql: treatment <> 'Fresh', type: boolean, label: Had no fresh transfer}
      could_comply: {sql: arm = 'Frozen' and treatment_ended, type: boolean, label: Allocated to freezing and no longer waiting}
      compliance:
        sql: case when complied then 'Compliers' when not complied then 'Non-compliers' end
        type: category
        label: Compliance with freezing
        levels: [Compliers, Non-compliers]
      embryo_day: {sql: select t.embryo_day from transfers t where t.id = participants.id, type: number}
      stage:
        <<: &stage {type: category, label: Stage of embryo at transfer, levels: [Cleavage, Blastocyst]}
        sql: select t.stage from transfers t where t.id = participants.id
      number_transferred:
        sql: select if(transferred > 1, 'Multiple', 'Single') from transfers t where t.id = participants.id and transferred > 0
        type: category
        label: Embryos transferred
        levels: [Single, Multiple]
      preparation:
        sql: select t.preparation from transfers t where t.id = participants.id
        type: category
        label: Preparation of the endometrium
        levels: [Natural cycle, Hormone replacement]
      embryos_frozen: {over: freezings, sql: "coalesce(sum(stored), 0)", type: number, label: Embryos frozen}
      embryos_thawed: {over: thawings, sql: count(*), type: number, label: Embryos thawed}
      embryos_transferred: {over: transfers, sql: sum(transferred), type: number, label: Embryos transferred}
      perished: {sql: reason is not distinct from 'No embryo survived thawing', type: boolean, label: No embryo survived thawing}
      freezing:
        sql: select method from freezings f where f.id = participants.id
        type: category
        label: Method of freezing
        levels: &methods [Vitrification, Slow freezing]

      # Visits outside their windows. Sealed, because they are worked out from dates.
      tested: {sql: had_transfer and pregnant is not null, type: boolean, label: Had a test}
      test_off:
        sql: >
          exists (select 1 from tests t where t.id = participants.id
                  and t.dated - participants.transfer_date not between 11 and 17)
        type: boolean
        label: Pregnancy test not 11 to 17 days after transfer
      scan_off:
        sql: exists (select 1 from scans s where s.id = participants.id and s.day not between 42 and 62)
        type: boolean
        label: Scan not at 6 to 8 completed weeks
      call_12_off:
        sql: exists (select 1 from calls c where c.id = participants.id and week = 12 and outside)
        type: boolean
        label: 12-week call more than 14 days out
      call_28_off:
        sql: exists (select 1 from calls c where c.id = participants.id and week = 28 and outside)
        type: boolean
        label: 28-week call more than 14 days out
      non_compliance:
        sql: >
          nullif(concat_ws('; ',
            if(fraudulent, 'Major: fraudulent data', null), ineligibility::text, if(off_day, 'Not randomised on day 3', null),
            if(switched, 'Had the other arm''s transfer', null), if(untimely, 'No transfer within 3 months', null),
            if(test_off, 'Pregnancy test out of window', null), if(scan_off, 'Scan out of window', null),
            if(call_12_off, '12-week call out of window', null), if(call_28_off, '28-week call out of window', null)), '')
        type: text
        label: Non-compliance
      any_non_compliance: {sql: non_compliance is not null, type: boolean, label: Any non-compliance}

      # Outcomes, each with every woman in its denominator. They are closed, because their forms are.
      pregnant:
        sql: select result = 'Positive' from tests t where t.id = participants.id
        type: boolean
        label: Positive pregnancy test
      ending:
        sql: select e.ending from endings e where e.id = participants.id
        type: category
        label: How the pregnancy ended
        levels: [Delivery, Pregnancy loss, Ectopic pregnancy, Termination]
      weeks: {sql: select e.weeks from endings e where e.id = participants.id, type: number}
      finished:
        sql: coalesce(not pregnant, false) or ending is not null
        type: boolean
        label: Not pregnant, or the pregnancy has ended
      scanned: {sql: exists (select 1 from scans s where s.id = participants.id), type: boolean}
      born: {sql: select count(*) from babies b where b.id = participants.id, type: number, label: Babies born}
      delivered: {sql: born > 0, type: boolean, label: Delivered}
      live_birth:
        over: babies
        sql: worst(participants.finished, list(born_alive))
        type: boolean
        label: Live birth
      singleton: {sql: "if(finished, live_birth and born = 1, null)", type: boolean, label: Singleton live birth}
      term_singleton: {sql: singleton and weeks between 37 and 42, type: boolean, label: Singleton live birth at term}
      grown_singleton:
        sql: singleton and not small and not large
        type: boolean
        label: Live singleton of appropriate weight
      healthy_baby: {sql: term_singleton and grown_singleton, type: boolean, label: Healthy baby}
      clinical_pregnancy:
        sql: >
          coalesce(ending = 'Ectopic pregnancy', false) or
          worst(finished or scanned, (select list(heartbeats > 0 or s.ectopic) from scans s where s.id = participants.id))
        type: boolean
        label: Clinical pregnancy
      ohss_grade:
        sql: select t.ohss from tests t where t.id = participants.id
        type: category
        label: Severity of OHSS
        levels: &grades {No: No OHSS, Mild: Mild, Moderate: Moderate, Severe: Severe, Critical: Critical}
      ohss: {sql: ohss_grade <> 'No OHSS', type: boolean, label: Ovarian hyperstimulation syndrome (OHSS)}
      vanishing:
        sql: >
          worst(finished, (select list(greatest(sacs, heartbeats) > 1 and (sacs > heartbeats or
            participants.born > 0 and greatest(sacs, heartbeats) > participants.born) and heartbeats > 0)
            from scans s where s.id = participants.id))
        type: boolean
        label: Vanishing twin or triplet
      multiple_pregnancy:
        sql: worst(finished or scanned, (select list(sacs > 1 or heartbeats > 1) from scans s where s.id = participants.id))
        type: boolean
        label: Multiple pregnancy
      miscarriage: {sql: "worst(finished, [pregnant and ending = 'Pregnancy loss' and weeks < 24])", type: boolean, label: Miscarriage}
      ectopic: {sql: "worst(finished, [pregnant and ending = 'Ectopic pregnancy'])", type: boolean, label: Ectopic pregnancy}
      termination: {sql: "worst(finished, [pregnant and ending = 'Termination'])", type: boolean, label: Termination}
      multiple_birth: {sql: "worst(finished, [born > 1])", type: boolean, label: Multiple birth}
      preterm: {sql: "worst(finished, [delivered and weeks < 37])", type: boolean, label: Preterm delivery (before 37 weeks)}
      very_preterm: {sql: "worst(finished, [delivered and weeks < 32])", type: boolean, label: Very preterm delivery (before 32 weeks)}
      diabetes:
        over: endings
        sql: worst(participants.finished, list(diabetes))
        type: boolean
        label: Gestational diabetes
      haemorrhage:
        over: endings
        sql: worst(participants.finished, list(coalesce(last_bled, 0) >= 28))
        type: boolean
        label: Antepartum haemorrhage
      chronic:
        over: endings
        sql: worst(participants.finished, list(chronic))
        type: boolean
        label: Chronic hypertension
      induced:
        over: endings
        sql: worst(participants.finished, list(induced))
        type: boolean
        label: Pregnancy-induced hypertension
      pre_eclampsia:
        over: endings
        sql: worst(participants.finished, list(pre_eclampsia))
        type: boolean
        label: Pre-eclampsia
      eclampsia:
        over: endings
        sql: worst(participants.finished, list(eclampsia))
        type: boolean
        label: Eclampsia
      hypertension: {sql: chronic or induced or pre_eclampsia or eclampsia, type: boolean, label: Any hypertensive disorder}
      worst_hypertension:
        sql: >
          case when eclampsia then 'Eclampsia' when pre_eclampsia then 'Pre-eclampsia' when induced then 'Pregnancy-induced'
          when chronic then 'Chronic' when not hypertension then 'None' end
        type: category
        label: Most severe hypertensive disorder
        levels: [None, Chronic, Pregnancy-induced, Pre-eclampsia, Eclampsia]
      spontaneous:
        over: endings
        sql: worst(participants.finished, list(participants.delivered and onset = 'Spontaneous'))
        type: boolean
        label: Spontaneous labour
      induction:
        over: endings
        sql: worst(participants.finished, list(participants.delivered and onset = 'Induced'))
        type: boolean
        label: Induced labour
      planned_caesarean: {sql: "worst(finished, [delivered and not spontaneous and not induction])", type: boolean, label: Planned caesarean}
      # Twins born in different ways count under the more invasive.
      caesarean:
        over: babies
        sql: worst(participants.finished, list(mode = 'Caesarean'))
        type: boolean
        label: Caesarean delivery
      instrumental:
        sql: not caesarean and worst(finished, (select list(mode = 'Instrumental') from babies b where b.id = participants.id))
        type: boolean
        label: Instrumental delivery
      unassisted: {sql: "worst(finished, [delivered and not caesarean and not instrumental])", type: boolean, label: Unassisted vaginal delivery}

      # A mother has each of these if any of her babies has it.
      low:
        <<: &low {type: boolean, label: "Low birthweight (under 2,500 g)"}
        over: babies
        sql: worst(participants.finished, list(low))
      very_low:
        <<: &very_low {type: boolean, label: "Very low birthweight (under 1,500 g)"}
        over: babies
        sql: worst(participants.finished, list(very_low))
      high:
        <<: &high {type: boolean, label: "High birthweight (over 4,000 g)"}
        over: babies
        sql: worst(participants.finished, list(high))
      small:
        <<: &small {type: boolean, label: Small for gestational age}
        over: babies
        sql: worst(participants.finished, list(small))
      large:
        <<: &large {type: boolean, label: Large for gestational age}
        over: babies
        sql: worst(participants.finished, list(large))
      anomaly:
        <<: &anomaly {type: boolean, label: Congenital anomaly}
        over: babies
        sql: worst(participants.finished, list(anomaly))
      perinatal_death:
        <<: &perinatal_death {type: boolean, label: Stillbirth or death by 28 days}
        over: babies
        sql: worst(participants.finished, list(perinatal_death))

      woman_before:
        sql: select score from first_emotions e where e.id = participants.id and person = 'Woman'
        type: number
        label: Woman's anxiety at consent
      partner_before:
        sql: select score from first_emotions e where e.id = participants.id and person = 'Partner'
        type: number
        label: Partner's anxiety at consent
      woman_after:
        sql: select score from second_emotions e where e.id = participants.id and person = 'Woman'
        type: number
        label: Woman's anxiety after transfer
      partner_after:
        sql: select score from second_emotions e where e.id = participants.id and person = 'Partner'
        type: number
        label: Partner's anxiety after transfer

  freezings:
    id: id
    label: Couples with embryos frozen
    access: sealed
    columns:
      dated: &dated {type: date, label: Date, access: sealed}
      stored: {type: number, label: Embryos frozen}
      method: {type: category, label: Method of freezing, levels: *methods}
    derive:
      delay: {sql: dated - participants.eggs_collected, type: number, label: Days from egg collection to freezing}

  thawings:
    id: id
    label: Embryos thawed
    access: sealed
    columns:
      transferred: {type: boolean, label: Transferred after thawing}

  # One row for each couple, once they have had their transfer or are known to be having none.
  transfers:
    id: id
    label: Transfer forms
    access: sealed
    columns:
      dated: *dated
      transfer: {type: category, levels: {Fresh: Fresh, Frozen: Frozen, None: No transfer}}
      reason:
        type: category
        levels:
          choice: Couple's choice
          ohss_risk: Risk of OHSS
          unfit_to_freeze: Embryos unfit to freeze
          perished: No embryo survived thawing
          no_embryo: No embryo fit to transfer
          unwell: Woman unwell
          other: Other reason
      thawed: {type: number, label: Embryos thawed}
      transferred: {type: number, label: Embryos transferred}
      remaining: {type: number, label: Embryos still frozen}
      embryo_day: {type: number, label: Age of the embryo (days), range: [2, 7]}
      preparation: {type: category, label: Preparation of the endometrium, levels: {Natural: Natural cycle, Hormones: Hormone replacement}}
      endometrium: {type: category, label: Appearance of the endometrium, levels: [Triple layer, Other]}
      thickness: {type: number, label: Thickness of the endometrium (mm), range: [3, 25]}
    derive:
      took_place: {sql: transfer <> 'No transfer', type: boolean, label: Had an embryo transfer}
      stage: {<<: *stage, sql: case when embryo_day >= 5 then 'Blastocyst' when embryo_day < 5 then 'Cleavage' end}

  # One row for each couple: the pregnancy test, or the fact that there was nothing to test.
  tests:
    id: id
    label: Pregnancy tests
    access: closed
    columns:
      dated: *dated
      result: {type: category, levels: [Negative, Positive, No transfer]}
      ohss: {type: category, levels: *grades}

  scans:
    id: id
    label: Early scans
    access: closed
    columns:
      dated: *dated
      sacs: {type: number, label: Gestational sacs}
      heartbeats: {type: number, label: Fetal heartbeats}
      ectopic: {type: boolean}
    derive:
      day: &day {sql: "gestation(dated, participants.transfer_date, participants.embryo_day)", type: number}

  calls:
    id: id
    label: Telephone calls in pregnancy
    access: closed
    columns:
      dated: *dated
      week: {type: number, label: Week of gestation at which it was due}
    derive:
      day: *day
      outside: {sql: abs(day - 7 * week) > 14, type: boolean}

  endings:
    id: id
    label: Pregnancies that have ended
    access: closed
    columns:
      ending:
        type: category
        levels: {delivery: Delivery, loss: Pregnancy loss, ectopic: Ectopic pregnancy, termination: Termination}
      weeks: {type: number, label: Completed weeks of gestation, range: [4, 44]}
      diabetes: {type: boolean}
      chronic: {type: boolean}
      induced: {type: boolean}
      pre_eclampsia: {type: boolean}
      eclampsia: {type: boolean}
      last_bled: {type: number, label: "Week of the last bleed, if any"}
      onset: {type: category, levels: [Spontaneous, Induced, Planned caesarean]}

  babies:
    id: id
    label: Babies
    access: closed
    columns:
      birth_order: {type: number, label: Birth order}
      sex: {type: category, label: Sex, levels: [Female, Male]}
      weight: {type: number, label: Birthweight (g), range: [300, 6500]}
      mode: {type: category, label: Mode of delivery, levels: [Unassisted vaginal, Instrumental, Caesarean]}
      born_alive: {type: boolean, label: Born alive}
      anomaly: *anomaly
      checked: {type: boolean, label: Followed to six weeks}
      died_day: {type: number, label: Age at death (days)}
    derive:
      # A baby exactly on the 10th or the 90th centile is neither small nor large.
      band:
        sql: >
          select centile_band(babies.weight, centile, grams) from growth_chart c
          where c.sex = babies.sex and c.weeks = participants.weeks
        type: number
        label: Centile band
      low: {<<: *low, sql: weight < 2500}
      very_low: {<<: *very_low, sql: weight < 1500}
      high: {<<: *high, sql: weight > 4000}
      small: {<<: *small, sql: band < 10}
      large: {<<: *large, sql: band >= 90}
      perinatal_death:
        <<: *perinatal_death
        sql: case when not born_alive or died_day <= 28 then true when checked then false end
      caesarean: {sql: mode = 'Caesarean', type: boolean, label: Caesarean delivery}
      instrumental: {sql: mode = 'Instrumental', type: boolean, label: Instrumental delivery}
      unassisted: {sql: mode = 'Unassisted vaginal', type: boolean, label: Unassisted vaginal delivery}

  growth_chart:
    label: Simulated birthweight centiles
    columns:
      sex: {type: category, levels: [Female, Male]}
      weeks: {type: number}
      centile: {type: number}
      grams: {type: number}

  # The state scale of the State-Trait Anxiety Inventory. Anyone may know that the first was returned.
  first_emotions: &emotions
    id: id
    label: Emotions questionnaires
    columns:
      person: {type: category, label: Completed by, levels: [Woman, Partner]}
      q1: &item {type: number, range: [1, 4], access: closed}
      <<: {q2: *item, q3: *item, q4: *item, q5: *item, q6: *item, q7: *item, q8: *item, q9: *item, q10: *item,
           q11: *item, q12: *item, q13: *item, q14: *item, q15: *item, q16: *item, q17: *item, q18: *item, q19: *item,
           q20: *item}
    derive:
      # Ten items are reversed. Up to two may be missing, and a prorated score is rounded up.
      score:
        sql: >
          ceil(prorated([5 - q1, 5 - q2, q3, q4, 5 - q5, q6, q7, 5 - q8, q9, 5 - q10,
                         5 - q11, q12, q13, q14, 5 - q15, 5 - q16, q17, q18, 5 - q19, 5 - q20], 2))
        type: number
        label: Anxiety (20 to 80)
  # When the second comes back depends on the arm, so even its count is kept from the open report.
  second_emotions: {<<: *emotions, access: closed}

  events:
    id: id
    label: Serious adverse events
    access: closed
    columns:
      dated: {<<: *dated, label: Onset}
      person: {type: category, label: Affected, levels: [Woman, Baby]}
      term: {type: category, label: Event}
      severity: {type: category, label: Severity, levels: [Mild, Moderate, Severe]}
      # Judged by someone who knows the treatment, so it could give away a coded arm.
      related: {type: boolean, label: Possibly related, access: sealed}
      fatal: {type: boolean, label: Fatal}

design:
  site: clinic
  factors:
    transfer: {allocated: arm, received: received}

populations:
  itt: {label: Intention-to-treat population, where: exclusion is null}
  safety: {label: Safety population, where: exclusion is null}
  delivery: {label: Couples who had a baby, where: exclusion is null and delivered}
  positive: {label: Women with a positive pregnancy test, where: exclusion is null and pregnant}
  per_protocol: {label: Per-protocol population, where: exclusion is null and not not_as_allocated}
  as_treated: {label: Couples who had a transfer, where: exclusion is null and had_transfer, arm: received}
  mature:
    label: Couples randomised at least 13 months ago
    where: exclusion is null and randomised + interval 13 month <= cutoff

models:
  adjusted: &adjusted
    label: Adjusted
    covariates: [age_group, infertility, duration, insemination, collections]
    random: [clinic]
    # The last two rungs are how "adjusted where possible" is read, for outcomes with few events.
    rr:
      - log-binomial
      - log-poisson
      - {method: log-poisson, covariates: []}
      - {method: log-poisson, covariates: [], random: []}
  # Twins are not independent, so analyses of babies are clustered by mother.
  babies_crude: {label: Unadjusted, cluster: id, rr: [log-binomial, log-poisson]}
  babies_adjusted: {<<: *adjusted, random: [], cluster: id}
  woman_ancova:
    <<: &ancova {label: Adjusted, random: [clinic], missing_covariates: indicator}
    covariates: [woman_before, age_group, infertility, duration, insemination, collections]
  partner_ancova:
    <<: *ancova
    covariates: [partner_before, age_group, infertility, duration, insemination, collections]

overview:
  primary: primary
  outcomes:
    - {output: effectiveness, outcome: live_birth, benefit: higher}
    - {output: ohss, benefit: lower}
    - {output: complications, outcome: miscarriage, benefit: lower}
    - {output: serious_events, label: Any serious event, benefit: lower}
  serious:
    - {output: serious_events, outcome: Maternal death}
    - {output: serious_events, outcome: Stillbirth or infant death}
    - serious_events

sections:
  - title: Main results
    outputs:
      - &primary_analysis
        id: primary
        kind: binary
        title: "Primary outcome: a healthy baby"
        sap_section: Primary analysis
        population: itt
        outcomes: [healthy_baby]
        measures: [rr]
        models: [unadjusted, adjusted]
        notes:
          - >
            A healthy baby is a singleton, born alive at 37 to 42 completed weeks, with a weight from the 10th to the
            90th centile. The growth chart is simulated. The adjusted estimate is the one that counts.
          - >
            Until follow-up ends, most missing outcomes are continuing pregnancies. Failures are known months before
            successes, and later in the frozen arm, so both rates are too low and their ratio may be biased. The analysis
            of couples randomised at least 13 months ago is free of this.
      - id: interim
        kind: interim
        title: The primary outcome against the stopping guideline
        sap_section: Interim analyses and stopping rules
        of: {output: primary, model: adjusted, measure: rr}
        benefit: higher
        planned: 1086
        target_effect: 1.36    # from 25% to 34%
        spending: none    # The only guideline is a difference of three standard errors.
        notes: [Before follow-up ends this shares the bias described under the primary outcome.]
      - <<: *primary_analysis
        id: primary_mature
        title: A healthy baby, among couples who have had time to deliver
        sap_section: ""
        prespecified: false
        population: mature
        confidence: 0.99
        notes:
          - The sample size assumed a rate of 17% to 25% with fresh transfer. This is the rate to set against it.
      - id: estimand
        kind: estimand
        sap_section: Comparative analysis
        patients: Couples in their first three cycles of IVF or ICSI, with three or more good embryos, the woman aged 18 to 41
        treatments: A policy of freezing every embryo for later transfer, against a policy of fresh transfer
        outcome: A healthy baby from the first transfer
        summary: Risk ratio, adjusted for the minimisation factors
        intercurrent_events:
          The other arm's transfer, or a late one: Ignored (treatment policy)
          No transfer, no pregnancy, or a pregnancy that is lost: Counts as no healthy baby (composite)

  - title: Safety
    outputs:
      - &secondary_analysis
        id: ohss
        kind: binary
        title: Ovarian hyperstimulation syndrome
        sap_section: Maternal safety outcome
        population: safety
        outcomes: [ohss]
        measures: [rr]
        models: [unadjusted, adjusted]
        confidence: 0.99
      - {id: ohss_severity, kind: summary, title: Severity of ovarian hyperstimulation syndrome, sap_section: Maternal safety outcome, population: safety, variables: [ohss_grade]}
      - id: serious_events
        kind: adverse_events
        title: Serious adverse events
        sap_section: Safety data analysis
        population: safety
        table: events
        label: Any serious event, in a woman or her baby
        overview:
          - related
          - {label: Maternal death, where: fatal and person = 'Woman'}
          - {label: Stillbirth or infant death, where: fatal and person = 'Baby'}
        terms: [person, term]
        sort: [declared, frequency]
      - &serious_listing
        id: serious_listing
        kind: listing
        title: Each serious adverse event
        sap_section: Safety data analysis
        population: safety
        table: events
        columns: [clinic, dated, person, term, severity, related, fatal]
        key: [dated, term]
        sort: [dated]
        sort_by_arm: true
      - {<<: *serious_listing, id: deaths, title: Deaths of women and babies, sap_section: Loss to follow up, where: fatal, columns: [clinic, dated, person, term, related]}

  - title: Recruitment and follow-up
    open: true
    outputs:
      - {id: recruitment, kind: recruitment, sap_section: Sample size and power, date: randomised, target: 1086, start: 2022-02-01, end: 2024-12-31, forecast: true}
      - id: flow
        kind: consort
        title: Flow of couples
        sap_section: Participant throughput
        steps:
          - {id: consented, label: Consented, table: consents}
          - id: entered
            label: Went on to randomisation
            table: consents
            where: result = 'Randomised'
            reasons: result
            left_label: Not randomised
            ongoing: result is null
            ongoing_label: Awaiting egg collection or embryos
          - id: randomised
            label: Randomised
            split: true
            counts:
              - {id: in_error, label: Randomised in error, where: in_error}
          - {id: itt, label: Intention-to-treat population, where: exclusion is null, reasons: exclusion, left_label: Excluded}
          - id: positive
            label: Positive pregnancy test
            open: false
            where: pregnant
            left_label: Negative test or no transfer
            ongoing: pregnant is null
            ongoing_label: Awaiting transfer or test
            counts:
              - {id: scanned, label: Had an early scan, where: scanned}
          - id: delivered
            label: Women delivered
            where: delivered
            reasons: ending
            expected_reasons: [Pregnancy loss, Ectopic pregnancy, Termination]
            left_label: Pregnancy ended
            ongoing: not finished
            ongoing_label: Still pregnant
            counts:
              - {id: babies, label: Babies born, table: babies}
      - id: analysed
        kind: populations
        sap_section: Analysis populations
        populations:
          - population: itt
            reasons: {Consent form missing: not both_consents, Withdrew use of data: withdrew is not null, Fraudulent record: fraud = 'Whole record'}
          - safety
          - {population: delivery, within: itt, open: false, reasons: {No baby: finished and not delivered, Outcome awaited: not finished}}
      - id: completeness
        kind: forms
        title: Forms due and received
        sap_section: Missing data
        population: itt
        forms:
          - id: woman_first
            label: Woman's questionnaire at consent
            received: exists (select 1 from first_emotions e where e.id = participants.id and person = 'Woman')
          - id: partner_first
            label: Partner's questionnaire at consent
            received: exists (select 1 from first_emotions e where e.id = participants.id and person = 'Partner')
          - id: sign_off
            label: Record signed off, 14 months after randomisation
            due: randomised + interval 14 month <= cutoff
            received: signed_off is not null
            overdue: randomised + interval 15 month <= cutoff
          - {id: test, label: "Pregnancy test, or its absence", due: randomised + interval 4 month <= cutoff, received: pregnant is not null, open: false}
          - {id: ending, label: End of pregnancy, due: pregnant and randomised + interval 13 month <= cutoff, received: ending is not null, open: false}
      - id: entry_errors
        kind: summary
        title: Non-compliance at entry, and fraud
        sap_section: Protocol non-compliance
        variables:
          - fraudulent
          - in_error
          - {column: ineligibility, where: in_error}
          - off_day

  - title: Baseline
    open: true
    outputs:
      - &baseline
        id: baseline
        kind: summary
        title: Characteristics at trial entry
        sap_section: Baseline comparability
        population: itt
        variables:
          [clinic, age, ethnicity, smoking, bmi, infertility, pregnancies, births, cause, infertile_months, scratch,
           regimen, fsh, adjuvants, trigger_blood_test, trigger, eggs, insemination, fertilised, time_lapse,
           good_embryos, collections, earlier_transfers]
      - id: minimisation
        kind: summary
        title: Minimisation factors
        sap_section: Intervention allocation
        population: itt
        variables: [clinic, age_group, infertility, duration, insemination, collections]
      - {<<: *baseline, id: baseline_delivered, title: "Characteristics at trial entry, of couples who had a baby", population: delivery, open: false}

  - title: Treatment
    outputs:
      - id: treatment_flow
        kind: consort
        title: Flow of couples through treatment
        sap_section: Compliance
        by_site: false
        steps:
          - {id: randomised, label: Randomised}
          - {id: itt, label: Intention-to-treat population, where: exclusion is null, reasons: exclusion, left_label: Excluded}
          - id: transferred
            label: Had an embryo transfer
            where: had_transfer
            reasons: reason
            expected_reasons: [No embryo survived thawing]
            left_label: No transfer
            ongoing: treatment is null
            ongoing_label: Awaiting transfer
          - {id: as_allocated, label: Had the allocated transfer, where: not switched, reasons: reason, left_label: Had the other transfer}
      - {id: adherence, kind: summary, title: Transfers and their timing, sap_section: Compliance, population: itt, variables: [timing, {column: frozen_wait, where: had_frozen}]}
      - &freezing {id: freezing, kind: summary, title: Freezing, sap_section: Baseline comparability, population: itt, table: freezings, variables: [method, stored, delay]}
      - &embryos
        id: embryos
        kind: summary
        title: Thawing, transfer and the endometrium
        sap_section: Baseline comparability
        population: itt
        table: transfers
        where: took_place
        variables:
          - stage
          - transferred
          - remaining
          - endometrium
          - thickness
          - {label: Frozen transfers, where: transfer = 'Frozen', variables: [thawed, preparation]}
      - {<<: *freezing, id: freezing_delivered, title: "Freezing, for couples who had a baby", population: delivery}
      - {<<: *embryos, id: embryos_delivered, title: "Thawing, transfer and the endometrium, for couples who had a baby", population: delivery}
      - id: embryo_totals
        kind: summary
        title: Embryos frozen, thawed and transferred
        sap_section: Effectiveness of freezing
        population: itt
        where: treatment_ended
        variables:
          - {column: embryos_frozen, statistics: &totals [total, median]}
          - {column: embryos_thawed, statistics: *totals}
          - {column: embryos_transferred, statistics: *totals}
          - perished
      - {id: thawed, kind: summary, title: Thawed embryos that were transferred, sap_section: Effectiveness of freezing, population: itt, table: thawings, variables: [transferred]}
      - id: non_compliance
        kind: summary
        title: Non-compliance with treatment and visits
        sap_section: Protocol non-compliance
        population: itt
        variables:
          - not_as_allocated
          - switched
          - untimely
          - {column: test_off, where: tested}
          - {label: Women with a positive test, where: pregnant, variables: [scan_off, call_12_off, call_28_off]}
      - id: non_compliance_listing
        kind: listing
        title: Each couple with any non-compliance
        sap_section: Protocol non-compliance
        population: itt
        where: any_non_compliance
        columns: [clinic, randomised, non_compliance]
        sort_by_arm: true
        notes: [All is minor unless marked major. Couples excluded after randomisation are counted in the flow diagram only.]

  - title: Secondary outcomes, per woman randomised
    outputs:
      - <<: *secondary_analysis
        id: effectiveness
        title: Clinical effectiveness
        sap_section: Clinical effectiveness outcomes
        population: itt
        outcomes: [live_birth, singleton, term_singleton, grown_singleton, pregnant, clinical_pregnancy]
      - &complications
        <<: *secondary_analysis
        id: complications
        title: Complications of pregnancy
        sap_section: Complications of pregnancy and delivery
        population: itt
        outcomes: [vanishing, miscarriage, ectopic, termination, multiple_pregnancy, diabetes, hypertension, haemorrhage]
      - &hypertension
        id: hypertension
        kind: summary
        title: Hypertensive disorders
        sap_section: Comparative analysis
        population: itt
        variables: [chronic, induced, pre_eclampsia, eclampsia, worst_hypertension]
      - <<: *complications
        id: delivery
        title: Labour and delivery
        outcomes: [multiple_birth, preterm, very_preterm, spontaneous, induction, planned_caesarean, unassisted, instrumental, caesarean]
        notes: [A woman whose babies were born in different ways counts under the more invasive.]
      - <<: *complications
        id: neonatal
        title: Outcomes of babies, by mother
        outcomes: &neonatal [low, very_low, high, small, large, anomaly, perinatal_death]
        notes: ["Each woman counts once, and has the outcome if any of her babies does. The growth chart is simulated."]
      - &anxiety
        id: anxiety_woman
        kind: continuous
        title: Woman's anxiety after the transfer
        sap_section: Comparative analysis
        population: itt
        outcomes: [woman_after]
        models: [unadjusted, woman_ancova]
        confidence: 0.99
        notes: ["State anxiety runs from 20 to 80, and higher is worse. Those with no score at consent stay in the model."]
      - {<<: *anxiety, id: anxiety_partner, title: Partner's anxiety after the transfer, outcomes: [partner_after], models: [unadjusted, partner_ancova]}
      - {id: anxiety_baseline, kind: summary, title: Anxiety at consent, sap_section: Comparative analysis, population: itt, variables: [woman_before, partner_before]}

  - title: Secondary outcomes, per pregnancy, delivery and baby
    outputs:
      - &conditional
        <<: *secondary_analysis
        id: per_pregnancy
        title: Per woman with a positive test
        sap_section: Secondary analyses
        population: positive
        outcomes: [miscarriage, multiple_pregnancy]
        notes: ["Who is in this denominator depends on events after randomisation, so the groups may differ in other ways."]
      - <<: *conditional
        id: per_delivery
        title: Per woman delivered
        population: delivery
        outcomes: [diabetes, multiple_birth, hypertension, haemorrhage, preterm, very_preterm, spontaneous, induction, planned_caesarean]
      - {<<: *hypertension, id: hypertension_delivered, title: "Hypertensive disorders, per woman delivered", sap_section: Secondary analyses, population: delivery}
      - &per_baby
        <<: *conditional
        id: per_baby
        title: Per baby born
        population: delivery
        table: babies
        outcomes: *neonatal
        models: [babies_crude, babies_adjusted]
      - {<<: *per_baby, id: mode_per_baby, title: "Mode of delivery, per baby born", outcomes: [unassisted, instrumental, caesarean]}

  - title: Further analyses of the primary outcome
    outputs:
      - &further
        <<: *primary_analysis
        id: subgroups
        title: Subgroups at trial entry
        sap_section: Subgroup analysis
        models: [adjusted]
        subgroups: [clinic, age_group, earlier_transfers]
        notes: []
      - <<: *further
        id: subgroups_transfer
        title: Subgroups by the embryos transferred
        subgroups: [stage, number_transferred]
        notes: ["These are settled after randomisation, and leave out couples who had no transfer."]
      - id: frozen_subgroups
        kind: summary
        title: A healthy baby after frozen transfer, by method
        sap_section: Subgroup analysis
        population: itt
        where: had_frozen
        by_arm: false
        variables:
          - {column: healthy_baby, id: natural, label: Natural cycle, where: preparation = 'Natural cycle'}
          - {column: healthy_baby, id: hormones, label: Hormone replacement, where: preparation = 'Hormone replacement'}
          - {column: healthy_baby, id: vitrified, label: Vitrification, where: freezing = 'Vitrification'}
          - {column: healthy_baby, id: slow, label: Slow freezing, where: freezing = 'Slow freezing'}
      - id: cace
        kind: cace
        title: Effect among those who would accept freezing
        sap_section: Sensitivity analysis
        population: itt
        outcome: healthy_baby
        complied: complied
        measures: [rr]
        seed: 1086
      - <<: *baseline
        id: baseline_compliance
        title: Characteristics at trial entry of those allocated to freezing, by compliance
        sap_section: Sensitivity analysis
        where: could_comply
        by: compliance
        by_arm: false
      - &exploratory
        <<: *primary_analysis
        id: per_protocol
        title: Per-protocol analysis
        sap_section: Additional exploratory analysis
        population: per_protocol
        notes: [Couples who had their allocated transfer within three calendar months of egg collection.]
      - {<<: *exploratory, id: as_treated, title: As-treated analysis, population: as_treated, notes: []}
      - <<: *primary_analysis
        id: without_fraud
        title: Without couples who have any fraudulent data
        sap_section: Sensitivity analysis
        where: genuine
        notes: []
      - id: sensitivity
        kind: forest
        title: The primary outcome under each analysis
        sap_section: Sensitivity analysis
        measure: rr
        benefit: higher
        of:
          - {output: primary, models: [adjusted], label: Intention to treat}
          - {output: without_fraud, models: [adjusted], label: Without fraudulent data}
          - {output: per_protocol, models: [adjusted], label: Per protocol}
          - {output: as_treated, models: [adjusted], label: As treated}
          - {output: cace, label: Compliers}

  - title: Departures from the analysis plan
    outputs:
      - id: deviations
        kind: deviations
        sap_section: Deviation from the protocol
        deviations:
          - sap_section: Primary outcome
            planned: Centiles come from standard charts.
            done: They come from a simulated chart, by sex and completed week. A weight on the 10th or 90th centile is appropriate.
            reason: Real charts belong to others. One can be supplied as a table of the extract.
          - sap_section: Complications of pregnancy and delivery
            planned: A twin has vanished if there are fewer babies than heartbeats or sacs, or fewer heartbeats than sacs.
            done: Only a multiple pregnancy that loses a fetus while another lives on counts.
            reason: Read literally, every miscarriage would count.
          - sap_section: Complications of pregnancy and delivery
            planned: Miscarriage is any loss before 24 weeks.
            done: It includes a loss between the positive test and the scan, but not an ectopic pregnancy or a termination.
            reason: One of its denominators is women with a positive test, and the other two are reported apart.
          - sap_section: Clinical effectiveness outcomes
            planned: The pregnancy test and the scan each have a window.
            done: A result from outside its window counts, and is listed as non-compliance. The scan's window ends at 8 weeks and 6 days.
            reason: Otherwise a woman could deliver without having been pregnant.
          - sap_section: Comparative analysis
            planned: Adjust for the minimisation factors wherever that can be done.
            done: If neither the log-binomial nor the Poisson model fits, the fixed factors are dropped, and then the clinic.
            reason: The plan gives no order. Each estimate says which model gave it.
          - sap_section: Comparative analysis
            planned: Onset of labour and mode of delivery have three categories each.
            done: Each category has its own risk ratio.
            reason: The plan's model is for binary outcomes.
          - sap_section: Secondary analyses
            planned: Analyses of babies allow for twins, and adjusted models have a random intercept for the clinic.
            done: Their variance is clustered by mother, and the clinic is left out.
            reason: With both, the variance would rest on a dozen clinics, and be unreliable.
          - sap_section: Effectiveness of freezing
            planned: Secondary outcomes are compared between the arms.
            done: The counts of embryos are described, without a test.
            reason: They differ between the arms by design.
          - sap_section: Sensitivity analysis
            planned: Non-compliers are women allocated to freezing who have a fresh transfer.
            done: Those with no transfer count as compliers. Frozen transfers in the fresh arm are ignored.
            reason: The plan allows for crossing in one direction only.
          - sap_section: Sensitivity analysis
            planned: Repeat the analysis without any fraudulent items.
            done: The couples concerned are left out.
            reason: The extract marks the couple, not the item.
