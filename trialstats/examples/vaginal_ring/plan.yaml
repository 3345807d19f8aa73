# One arm, open label, with simulated data. Women having IVF wear a weekly progesterone ring from the day after oocyte
# retrieval, for up to ten weeks. The trial asks whether spontaneous abortion follows fewer than 15% of fresh transfers.
#
# A woman who is not pregnant leaves at two weeks. So every form that goes on after that is closed as a whole: the
# number of its rows would count the pregnancies. With one arm, nothing is sealed.
format: 1
trial: {title: Simulated safety trial of a progesterone vaginal ring, sap_version: "4.0", simulated: true}

functions:
  # Both false, not missing, where there was no event.
  within: {arguments: [day, last_day], sql: "coalesce(day <= last_day, false)"}
  near: {arguments: [day, first, last], sql: "coalesce(day between first - 2 and last + 2, false)"}
  percentage: {arguments: [part, whole], sql: 100 * part / whole}

tables:
  screening:
    label: Women screened
    columns:
      screening_number: {type: text, label: Screening number}
      site: &site {type: category, label: Site, levels: [Site A, Site B, Site C, Site D, Site E, Site F, Site G, Site H]}
      failed_for: {type: category, label: Reason not enrolled}

  participants:
    id: id
    columns:
      site: *site
      enrolled: {source: date, type: date, label: Date enrolled}
      age: {type: number, label: Age (years), range: [18, 34]}
      race: {type: category, label: Race, levels: [White, Black, Asian, Other]}
      hispanic: {type: boolean, label: Hispanic or Latina}
      height: {type: number, label: Height (cm), range: [130, 200]}
      weight: {type: number, label: Weight (kg), range: [35, 150]}
      amh: {type: number, label: Anti-Müllerian hormone (ng/mL), below_limit: half}
      fsh: {type: number, label: Follicle-stimulating hormone (IU/L), below_limit: half}
      tubal: {type: boolean, label: Tubal infertility}
      male_factor: {type: boolean, label: Male factor}
      ovulatory: {type: boolean, label: Ovulatory dysfunction}
      endometriosis: {type: boolean, label: Endometriosis}
      idiopathic: {type: boolean, label: Idiopathic infertility}
      infertile_months: {type: number, label: Duration of infertility (months)}
      pregnancies: {type: number, label: Previous pregnancies}
      cycle_days: {type: number, label: Length of menstrual cycle (days)}
      smoking: {type: category, label: Smoking, levels: [Never, Former, Current]}
      alcohol: {type: category, label: Alcohol, levels: [Never, Former, Current]}
      left_ovary: {type: boolean, label: Left ovary seen}
      right_ovary: {type: boolean, label: Right ovary seen}
      triggered: {type: date, label: Date of hCG trigger}
      retrieved: {type: date, label: Date of oocyte retrieval}
      first_ring: {type: date, label: Date of first ring}
      transferred: {type: date, label: Date of fresh transfer}
      endometrium: {type: number, label: Endometrial thickness at transfer (mm)}
      first_test: {type: date, label: Date of first pregnancy test}
      stopped: {type: date, label: Date cycle stopped}
      stop_reason:
        type: category
        label: Reason for stopping before transfer
        levels: [Withdrew consent, Poor response, Excessive response, Adverse event, No blastocyst]
    derive:
      bmi: {sql: weight / (height / 100) ** 2, type: number, label: Body mass index (kg/m²), decimals: 1}
      amh_band:
        sql: case when amh < 5 then 'Below 5' when amh >= 5 then '5 or more' end
        type: category
        label: Anti-Müllerian hormone, grouped (ng/mL)
        levels: [Below 5, 5 or more]
      oestradiol_day_1:
        sql: select max(result) from hormones where id = participants.id and visit = 'Visit 1' and test like '%local%'
        type: number
        label: First day of stimulation (pg/mL)
      oestradiol_last:
        sql: select max(result) from hormones where id = participants.id and visit = 'Visit 2' and test like '%local%'
        type: number
        label: Last day of stimulation (pg/mL)

      # Suppression and stimulation
      first_pill:
        sql: select min(date) from doses where id = participants.id and drug = 'Contraceptive'
        type: date
        label: First contraceptive tablet
      last_pill:
        sql: select max(date) from doses where id = participants.id and drug = 'Contraceptive'
        type: date
        label: Last contraceptive tablet
      pill_total:
        sql: select sum(dose) from doses where id = participants.id and drug = 'Contraceptive'
        type: number
        label: Contraceptive tablets
      pill_days: {sql: last_pill - first_pill + 1, type: number, label: Days of contraceptive}
      agonist_total:
        sql: select sum(dose) from doses where id = participants.id and drug = 'Leuprolide'
        type: number
        label: Total leuprolide (µg)
      agonist_from:
        sql: select min(date) filter (drug = 'Leuprolide') - last_pill from doses where id = participants.id
        type: number
        label: First leuprolide, days from last tablet
      agonist_to:
        sql: select max(date) filter (drug = 'Leuprolide') - last_pill from doses where id = participants.id
        type: number
        label: Last leuprolide, days from last tablet
      agonist_days: {sql: agonist_to - agonist_from + 1, type: number, label: Days of leuprolide}
      stimulated:
        sql: select min(date) from doses where id = participants.id and drug = 'Menotropin'
        type: date
        label: First dose of menotropin
      hmg_days:
        sql: select max(date) filter (drug = 'Menotropin') - stimulated + 1 from doses where id = participants.id
        type: number
        label: Days of menotropin
      hmg_total:
        sql: select sum(dose) from doses where id = participants.id and drug = 'Menotropin'
        type: number
        label: Total menotropin (IU)
      hmg_first:
        sql: select arg_min(dose, date) from doses where id = participants.id and drug = 'Menotropin'
        type: number
        label: First dose (IU)
      hmg_last:
        sql: select arg_max(dose, date) from doses where id = participants.id and drug = 'Menotropin'
        type: number
        label: Final dose (IU)
      hmg_most:
        sql: select max(dose) from doses where id = participants.id and drug = 'Menotropin'
        type: number
        label: Highest dose (IU)
      hmg_changes:
        sql: select sum(changed::int) from doses where id = participants.id and drug = 'Menotropin'
        type: number
        label: Dose adjustments
      ready_on:
        sql: select max(date) from follicles where id = participants.id and two_large
        type: date
        label: Date trigger criterion met
      ready: {sql: ready_on is not null, type: boolean, label: Met the trigger criterion}
      had_trigger: {sql: triggered is not null, type: boolean, label: Given hCG}
      ready_and_triggered: {sql: ready and had_trigger, type: boolean, label: Met the criterion and given hCG}
      trigger_delay: {sql: triggered - ready_on, type: number, label: Days from criterion to hCG}

      # Oocytes and embryos
      oocyte_count:
        sql: select count(*) from oocytes where id = participants.id
        type: number
        label: Oocytes retrieved
      oocyte_band:
        sql: case when oocyte_count < 4 then '0 to 3' when oocyte_count < 8 then '4 to 7' when oocyte_count < 15 then '8 to 14' else '15 or more' end
        type: category
        label: Oocytes retrieved, grouped
        levels: [0 to 3, 4 to 7, 8 to 14, 15 or more]
      vesicles:
        sql: select count(*) from oocytes where id = participants.id and maturity = 'Germinal vesicle'
        type: number
        label: Germinal vesicle
      metaphase_1:
        sql: select count(*) from oocytes where id = participants.id and maturity = 'Metaphase I'
        type: number
        label: Metaphase I
      metaphase_2:
        sql: select count(*) from oocytes where id = participants.id and maturity = 'Metaphase II'
        type: number
        label: Metaphase II
      degenerated:
        sql: select count(*) from oocytes where id = participants.id and maturity = 'Degenerated'
        type: number
        label: Degenerated
      fertilised:
        sql: select percentage(count(*) filter (pronuclei = '2'), count(day_1)) from oocytes where id = participants.id
        type: number
        label: Oocytes with two pronuclei (%)
        decimals: 0
      continuing:
        sql: select percentage(count(*) filter (continued), count(day_1)) from oocytes where id = participants.id
        type: number
        label: Oocytes kept in culture (%)
        decimals: 0
      blastocysts:
        sql: >-
          select if(count(day_5) > 0, count(*) filter (stage = 'Blastocyst'), null) from oocytes where id =
          participants.id
        type: number
        label: Blastocysts on day 5
      good_blastocysts:
        sql: select if(count(day_5) > 0, count(*) filter (good), null) from oocytes where id = participants.id
        type: number
        label: Good-quality blastocysts on day 5

      # The pregnancy. Each `_day` counts from retrieval, and is missing if it never came.
      first_positive_day:
        sql: select min(day) from hcg where id = participants.id and positive and day >= 14
        type: number
        label: First positive hCG
      confirmed_day:
        sql: select min(day) from hcg where id = participants.id and positive and day >= first_positive_day + 2
        type: number
        label: Confirming positive hCG
      sac_day:
        sql: select min(day) from scans where id = participants.id and sacs > 0
        type: number
        label: First scan with a sac
      # A sac in the uterus stands in for a test that was missed.
      pregnant_day: {sql: "least(confirmed_day, sac_day)", type: number, label: Pregnancy established}
      negative_day:
        sql: >-
          select min(day) from hcg where id = participants.id and not positive and day >= coalesce(confirmed_day, 14)
        type: number
        label: Negative hCG
      # Scans count from the window of Visit 7P, which opens 26 days after retrieval.
      no_sac_day:
        sql: select min(day) from scans where id = participants.id and day >= 26 and sacs = 0
        type: number
        label: Scan with no sac
      no_heartbeat_day:
        sql: select min(day) from scans where id = participants.id and day >= 26 and heartbeats = 0
        type: number
        label: Scan with no heartbeat
      scan_loss_day:
        sql: >-
          select min(day) filter (day >= 26 and (sacs > fetuses or fetuses > heartbeats or (sacs = 0 and day >
          sac_day))) from scans where id = participants.id
        type: number
        label: Loss seen on a scan
      # An abortion with no onset recorded is taken to fall on the last day that counts.
      event_loss_day:
        sql: >-
          select min(greatest(coalesce(onset_from - retrieved, 84), pregnant_day)) from events where id =
          participants.id and loss_term and confirmed_loss
        type: number
        label: Loss reported as an adverse event
      abortion_day:
        sql: if(pregnant_day is not null, least(scan_loss_day, event_loss_day), null)
        type: number
        label: Spontaneous abortion, days from retrieval
      ectopic:
        sql: >-
          exists (select 1 from scans s where s.id = participants.id and s.outside)
          or exists (select 1 from events e where e.id = participants.id and e.ectopic_term)
        type: boolean
        label: Ectopic or heterotopic pregnancy
      heterotopic: {sql: ectopic and sac_day is not null, type: boolean, label: Heterotopic pregnancy}
      biochemical_event_day:
        sql: >-
          select min(onset_from - retrieved) from events where id = participants.id and term = 'Biochemical pregnancy'
        type: number
        label: Biochemical loss reported
      biochemical_day:
        sql: >-
          case when sac_day is null and abortion_day is null and not ectopic
          then least(biochemical_event_day, if(confirmed_day is not null, least(negative_day, no_sac_day), null)) end
        type: number
        label: Biochemical abortion, days from retrieval
      positive_hcg: {sql: pregnant_day is not null, type: boolean, label: Positive β-hCG}
      abortion_12: {sql: "within(abortion_day, 84)", type: boolean, label: Spontaneous abortion by 12 weeks}
      abortion_10: {sql: "within(abortion_day, 70)", type: boolean, label: Spontaneous abortion by 10 weeks}
      abortion_6: {sql: "within(abortion_day, 42)", type: boolean, label: Spontaneous abortion by 6 weeks}
      biochemical_10: {sql: "within(biochemical_day, 70)", type: boolean, label: Biochemical abortion by 10 weeks}
      biochemical_6: {sql: "within(biochemical_day, 42)", type: boolean, label: Biochemical abortion by 6 weeks}
      abortion_or_no_sac:
        sql: abortion_12 or (positive_hcg and within(no_sac_day, 84))
        type: boolean
        label: Spontaneous abortion, or any scan with no sac
      # A heartbeat in the visit's window, or on any later scan.
      clinical_6:
        sql: select count(*) filter (heartbeats > 0 and day >= 36) > 0 from scans where id = participants.id
        type: boolean
        label: Clinical pregnancy at 6 weeks
      clinical_10:
        sql: select count(*) filter (heartbeats > 0 and day >= 56) > 0 from scans where id = participants.id
        type: boolean
        label: Clinical pregnancy at 10 weeks

      # The ring, and the end of the trial
      ring_off:
        sql: select max(last_removed) from endings where id = participants.id
        type: date
        label: Last ring removed
      ended:
        sql: select max(final_visit) from endings where id = participants.id
        type: date
        label: End of trial
      end_reason:
        sql: select max(reason) from endings where id = participants.id
        type: category
        label: Reason for ending
        levels: &endings
          [Completed, Not pregnant, Pregnancy loss, Adverse event, No blastocyst, Withdrew consent, Lost to follow-up, Poor response, Excessive response]
      rings_used:
        sql: select count(*) from rings where id = participants.id
        type: number
        label: Rings used
      ring_days: {sql: ring_off - first_ring + 1, type: number, label: Days of treatment}
      rings_expected:
        sql: least(10, ceil(coalesce(least(negative_day, no_heartbeat_day), ended - retrieved) / 7))
        type: number
        label: Rings expected
      compliance:
        sql: if(coalesce(negative_day, no_heartbeat_day, ended - retrieved) is not null, percentage(rings_used, rings_expected), null)
        type: number
        label: Compliance (%)
        decimals: 0
      short_wear:
        sql: select coalesce(sum(short_days), 0) from rings where id = participants.id
        type: number
        label: Days with under 23 hours of wear
      damaged_rings:
        sql: select count(*) from rings where id = participants.id and damaged
        type: number
        label: Damaged rings
      haemorrhage:
        sql: select count(*) > 0 from haemorrhages where id = participants.id
        type: boolean
        label: Vaginal haemorrhage
      any_negative:
        sql: select count(*) filter (not positive) > 0 from hcg where id = participants.id
        type: boolean
        label: Any negative β-hCG

  doses:
    id: id
    label: Daily doses
    columns:
      date: &date {type: date, label: Date}
      drug: {type: category, label: Drug, levels: [Contraceptive, Leuprolide, Menotropin]}
      dose: {type: number, label: Dose}
    derive:
      changed:
        sql: coalesce(dose <> lag(dose) over (partition by id, drug order by date), false)
        type: boolean
        label: Differs from the dose before

  follicles:
    id: id
    label: Follicles
    columns:
      date: *date
      diameter: {type: number, label: Diameter (mm), range: [1, 35]}
    derive:
      two_large:
        {sql: "count(*) filter (diameter >= 17) over (partition by id, date) >= 2", type: boolean, label: At least two follicles of 17 mm or more}
      occasion:
        sql: case when date <= stimulated then 'First day' when date = max(date) over (partition by id) then 'Last day' end
        type: category
        label: Day of stimulation
        levels: [First day, Last day]
      # The rest describe the whole scan, so one row stands for it.
      scan: {sql: "row_number() over (partition by id, date order by diameter) = 1 and occasion is not null", type: boolean, label: One row for each scan}
      counted: {sql: "count(*) over (partition by id, date)", type: number, label: Follicles}
      large: {sql: "count(*) filter (diameter >= 17) over (partition by id, date)", type: number, label: Follicles of 17 mm or more}
      share_17: {sql: "percentage(large, counted)", <<: &share {type: number, decimals: 0}, label: 17 mm or more (%)}
      share_15: {sql: "100 * avg((diameter >= 15)::int) over (partition by id, date)", <<: *share, label: 15 mm or more (%)}
      share_12: {sql: "100 * avg((diameter >= 12)::int) over (partition by id, date)", <<: *share, label: 12 mm or more (%)}
      size:
        sql: case when diameter < 10 then 'Under 10 mm' when diameter < 17 then floor(diameter)::int || ' mm' when diameter >= 17 then '17 mm or more' end
        type: category
        label: Size
        levels: [Under 10 mm, 10 mm, 11 mm, 12 mm, 13 mm, 14 mm, 15 mm, 16 mm, 17 mm or more]

  oocytes:
    id: id
    label: Oocytes
    columns:
      maturity: {type: category, label: Maturity, levels: [Metaphase II, Metaphase I, Germinal vesicle, Degenerated]}
      day_1: {type: date, label: Date of day 1 assessment}
      pronuclei: {type: category, label: Pronuclei, levels: [">2", "2", "1", "0", Damaged]}
      continued: {type: boolean, label: Kept in culture}
      day_5: {type: date, label: Date of day 5 assessment}
      stage: {type: category, label: Stage, levels: [Blastocyst, Morula, Cleavage, Degenerated]}
      expansion: {type: category, label: Expansion and hatching, levels: [1, 2, 3, 4, 5, 6]}
      inner_cells: {type: category, label: Inner cell mass, levels: [A, B, C]}
      trophectoderm: {type: category, label: Trophectoderm, levels: [A, B, C]}
      destiny: {type: category, label: Destiny, levels: [Transferred, Cryopreserved, Out of trial]}
    derive:
      good:
        sql: expansion >= '4' or (expansion = '3' and inner_cells || trophectoderm in ('AA', 'AB', 'AC', 'BA', 'BB'))
        type: boolean
        label: Good quality

  # Closed, because the later values follow the pregnancy.
  hormones:
    id: id
    label: Hormone results
    access: closed
    columns:
      visit: {type: category, label: Visit, levels: [Screening, Visit 1, Visit 2, Visit 4, Visit 6]}
      date: *date
      test: {type: category, label: Test}
      result: {type: number, label: Result, below_limit: half}

  hcg:
    id: id
    label: Pregnancy tests
    access: closed
    columns:
      date: *date
      result: {type: number, label: Serum β-hCG (mIU/mL), below_limit: half}
    derive:
      day: &day {sql: date - retrieved, type: number, label: Days from retrieval}
      positive: {sql: result >= 5, type: boolean, label: Positive}

  scans:
    id: id
    label: Pregnancy scans
    access: closed
    columns:
      date: *date
      sacs: {type: number, label: Sacs in the uterus}
      fetuses: {type: number, label: Fetuses}
      heartbeats: {type: number, label: Heartbeats}
      outside: {source: ectopic, type: boolean, label: Pregnancy outside the uterus}
    derive:
      day: *day

  rings:
    id: id
    label: Rings
    access: closed
    columns:
      date: {type: date, label: Inserted}
      removed: {type: date, label: Removed}
      short_days: {type: number, label: Days under 23 hours}
      damaged: {type: boolean, label: Damaged}

  endings:
    id: id
    label: End-of-trial forms
    access: closed
    columns:
      last_removed: {source: ring_off, type: date, label: Last ring removed}
      final_visit: {source: ended, type: date, label: End-of-trial visit}
      reason: {source: end_reason, type: category, label: Reason, levels: *endings}

  events:
    id: id
    label: Adverse events
    access: closed
    columns:
      organ_class: {type: category, label: System organ class}
      term: {type: category, label: Preferred term}
      # An onset may lack its day or month, so it is read as the first and the last day that it could be.
      onset: {type: text, label: Onset}
      onset_from: {source: onset, type: date, partial: earliest, label: Earliest onset}
      onset_to: {source: onset, type: date, partial: latest, label: Latest onset}
      worsened: {type: date, label: Worsened}
      resolved: {type: date, label: Resolved}
      intensity: {type: category, label: Intensity, levels: [Mild, Moderate, Severe]}
      serious: {type: boolean, label: Serious}
      fatal: {type: boolean, label: Fatal}
      related: {type: boolean, label: Related to the ring}
      withdrew: {type: boolean, label: Led to withdrawal}
      confirmed_loss: {type: boolean, label: Spontaneous abortion on medical review}
    derive:
      # The latest phase in which it could have begun, or the treatment phase if it worsened then.
      phase:
        sql: >-
          case
            when onset_from > ended then 'After the trial'
            when worsened >= first_ring then 'Treatment'
            when coalesce(least(onset_to, resolved), first_ring) >= first_ring then 'Treatment'
            when coalesce(least(onset_to, resolved), stimulated) >= stimulated then 'Stimulation'
            when coalesce(least(onset_to, resolved), first_pill) >= first_pill then 'Suppression'
            else 'Screening'
          end
        type: category
        label: Phase
        levels: [Screening, Suppression, Stimulation, Treatment, After the trial]
      emergent: {sql: phase = 'Treatment', type: boolean, label: Treatment-emergent}
      study_phase:
        sql: case when phase not in ('Screening', 'After the trial') then phase end
        type: category
        label: Phase
        levels: [Suppression, Stimulation, Treatment]
      in_study: {sql: study_phase is not null, type: boolean, label: In the study phase}
      # Named, so that a table's footnote can say in words what it counts.
      emergent_serious: {sql: emergent and serious, type: boolean, label: Serious and treatment-emergent}
      emergent_not_serious: {sql: emergent and serious is not true, type: boolean, label: Non-serious and treatment-emergent}
      emergent_fatal: {sql: emergent and fatal, type: boolean, label: Fatal and treatment-emergent}
      emergent_withdrew: {sql: emergent and withdrew, type: boolean, label: "Treatment-emergent, and led to withdrawal"}
      emergent_special: {sql: emergent and special, type: boolean, label: Of special interest and treatment-emergent}
      study_special: {sql: in_study and special, type: boolean, label: "Of special interest, in the study phase"}
      for_review: {sql: loss_term or ectopic_term or term = 'Biochemical pregnancy', type: boolean, label: Coded as a pregnancy loss}
      causality: {sql: "if(related, 'Related', if(not related, 'Unrelated', null))", type: category, label: Causality, levels: [Unrelated, Related]}
      seriousness: {sql: "if(serious, 'Serious', if(not serious, 'Not serious', null))", type: category, label: Seriousness, levels: [Not serious, Serious]}
      # The terms of the SAP's Appendix 3. All of those for pregnancy loss begin with the same word.
      loss_term: {sql: term like 'Abortion%', type: boolean, label: A term for pregnancy loss}
      ectopic_term: {sql: term ilike '%ectopic pregnancy%', type: boolean, label: A term for ectopic pregnancy}
      special:
        sql: >-
          term in ('Bartholin''s cyst', 'Cervical discharge', 'Cervical friability', 'Cervix disorder', 'Cervix erythema',
          'Cervix oedema', 'Dyspareunia', 'Urethral cyst', 'Uterine cervical erosion', 'Vaginal discharge', 'Vaginal erosion',
          'Vaginal haemorrhage', 'Vaginal infection', 'Vaginal lesion', 'Vaginal oedema', 'Vulval disorder', 'Vulval oedema',
          'Vulvovaginal adhesion', 'Vulvovaginal discomfort', 'Vulvovaginal dryness', 'Vulvovaginal erythema',
          'Vulvovaginal pain', 'Vulvovaginal pruritus', 'Vulvovaginal rash')
        type: boolean
        label: Of special interest

  haemorrhages:
    id: id
    label: Haemorrhage forms
    access: closed
    columns:
      date: *date

  medicines:
    id: id
    label: Medicines
    access: closed
    columns:
      atc_1: {type: category, label: ATC level 1}
      atc_2: {type: category, label: ATC level 2}
      started_from: {source: started, type: date, partial: earliest, label: Earliest start}
      stopped_by: {source: stopped, type: date, partial: latest, label: Latest stop}
    derive:
      # Concomitant, unless its dates rule that out.
      timing:
        sql: >-
          case
            when started_from > ended then 'After the trial'
            when first_ring is null or stopped_by < first_ring then 'Prior'
            else 'Concomitant'
          end
        type: category
        label: Timing
        levels: [Prior, Concomitant, After the trial]
      before_ring: {sql: timing = 'Prior', type: boolean, label: Taken only before the first ring}
      with_ring: {sql: timing = 'Concomitant', type: boolean, label: "Taken, or possibly taken, in the treatment phase"}

  history:
    id: id
    label: Conditions
    columns:
      organ_class: {type: category, label: System organ class}
      term: {type: category, label: Preferred term}

  deviations:
    id: id
    label: Deviations
    access: closed
    columns:
      date: *date
      category:
        type: category
        label: Deviation
        levels: [Treatment regimen, Prohibited medicine, Transfer policy, Visit out of window, Assessment missed]
    derive:
      major: {sql: "category in ('Treatment regimen', 'Prohibited medicine', 'Transfer policy')", type: boolean, label: Major}

  labs:
    id: id
    label: Laboratory results
    access: closed
    columns:
      visit: &safety_visit {type: category, label: Visit, levels: [Screening, Visit 4, Visit 8, Visit 10]}
      date: *date
      test: {type: category, label: Test}
      result: {type: number, label: Result, below_limit: half}
      low: {type: number, label: Lower limit}
      high: {type: number, label: Upper limit}
    derive:
      panel:
        sql: case when regexp_matches(test, '^(Haemoglobin|Leucocytes|Platelets)') then 'Haematology' when test like 'Urine%' then 'Urinalysis' else 'Chemistry' end
        type: category
        label: Panel
      abnormal: {sql: result < low or result > high, type: boolean, label: Outside the reference range}

  urine:
    id: id
    label: Dipstick tests
    access: closed
    columns:
      visit: *safety_visit
      protein: {<<: &dipstick {type: category, levels: [Negative, Trace, Positive]}, label: Protein}
      glucose: {<<: *dipstick, label: Glucose}
      blood: {<<: *dipstick, label: Blood}

  vitals:
    id: id
    label: Vital signs
    access: closed
    columns:
      visit: {type: category, label: Visit, levels: [Screening, Visit 4, Visit 6, Visit 8, Visit 9, Visit 10]}
      date: *date
      test: {type: category, label: Measurement}
      result: {type: number, label: Value}
    derive:
      baseline:
        sql: arg_max(result, date) filter (date <= first_ring) over (partition by id, test)
        type: number
        label: Baseline
      notable:
        sql: >-
          case split_part(test, ' ', 1)
            when 'Systolic' then result >= 180 or result <= 90
            when 'Diastolic' then result >= 105 or result <= 50
            when 'Pulse' then result >= 120 or result <= 50
            when 'Temperature' then result >= 38.3
            when 'Weight' then round(abs(result / baseline - 1), 9) >= 0.07
          end
        type: boolean
        label: At a notable level

  pelvic:
    id: id
    label: Pelvic findings
    access: closed
    columns:
      visit: {type: category, label: Visit, levels: [Screening, Visit 4, Visit 7P, Visit 8, Visit 9, Visit 10]}
      date: *date
      finding: {type: category, label: Finding, levels: [Pain, Irritation, Abrasion, Lesion, Adhesion]}
      grade: {type: category, label: Grade, levels: {0: Absent, 1: Mild, 2: Moderate, 3: Severe}}

  physical:
    id: id
    label: Physical examinations
    access: closed
    columns:
      visit: *safety_visit
      system: {type: category, label: System}
      abnormal: {type: boolean, label: Abnormal}
    derive:
      ever_abnormal: {sql: bool_or(abnormal) over (partition by id), type: boolean, label: Women with an abnormality at any visit}

  # A row for each pad, numbered within its day. A day without bleeding has one row of grade 0.
  bleeding:
    id: id
    label: Bleeding log entries
    access: closed
    columns:
      date: *date
      entry: {type: number, label: Entry of the day}
      grade: {type: number, label: Grade, range: [0, 3]}
    derive:
      day: *day
      score:
        sql: if(entry = min(entry) over (partition by id, date), sum(grade) over (partition by id, date), null)
        type: number
        label: Daily bleeding score
        decimals: 1
      visit:
        sql: >-
          case
            when date >= ended then 'Visit 10'
            when date > ring_off and ring_off - retrieved < 68 then 'Visit 9'
            when day < 3 then 'Visit 4' when day < 9 then 'Visit 5' when day < 15 then 'Visit 6'
            when day < 19 then 'Visit 6P' when day < 26 then 'Visit 7' when day < 36 then 'Visit 7P'
            when day < 56 then 'Visit 8' when day < 77 then 'Visit 9' when day < 90 then 'Visit 10'
          end
        type: category
        label: Visit window
        levels: [Visit 4, Visit 5, Visit 6, Visit 6P, Visit 7, Visit 7P, Visit 8, Visit 9, Visit 10]
      unexplained:
        sql: >-
          date is distinct from transferred and coalesce(date <= ring_off, day <= 70)
          and not near(day, abortion_day, abortion_day) and not near(day, biochemical_day, biochemical_day)
          and not exists (
            select 1 from events e
            where e.id = bleeding.id and (e.term in ('Vaginal haemorrhage', 'Biochemical pregnancy') or e.confirmed_loss)
            and near(bleeding.date, e.onset_from, coalesce(e.resolved, bleeding.date)))
        type: boolean
        label: On treatment, away from transfer, haemorrhage and abortion

design:
  site: site

populations:
  mitt: {label: Modified intention-to-treat cohort, where: retrieved is not null and first_ring is not null and transferred is not null}
  safety: {label: Safety cohort, where: first_ring is not null}
  eligible: {label: Eligible cohort, where: pill_total > 0 and agonist_total > 0 and hmg_total > 0}
  followed:
    label: Modified intention-to-treat cohort, 12 weeks or more from retrieval
    where: first_ring is not null and transferred is not null and retrieved + 84 <= cutoff

overview:
  primary: {output: primary, benefit: lower}
  outcomes:
    - {output: secondary, outcome: positive_hcg, benefit: higher}
    - {output: events_overview, outcome: Related to the ring, label: Event related to the ring, benefit: lower}
    - {output: events_serious, benefit: lower}
  serious:
    - {output: events_overview, outcome: Fatal, label: Fatal event}
    - events_serious

sections:
  - title: Spontaneous abortion
    outputs:
      - id: primary
        kind: proportion
        title: Spontaneous abortion by 12 weeks after retrieval
        sap_section: 9.3.1
        <<: &primary {population: mitt, outcomes: [abortion_12], threshold: 0.15}
        notes: &unfinished
          - >-
            A woman counts as having had no event until one is recorded. While some are still in follow-up, this
            understates the final rate.
      - id: borrowed
        kind: borrowing
        title: Sensitivity analysis, borrowing from the earlier trial
        sap_section: 9.3.2
        <<: *primary
        historical: [{label: the earlier trial, events: 55, n: 549}]
        prior: {mean: -2.2, variance: 2.25, shape: 0.125, scale: 0.005}
        notes: *unfinished
      - id: primary_followed
        kind: proportion
        title: Spontaneous abortion among women who have had 12 weeks
        prespecified: false
        <<: *primary
        population: followed
        notes: [The figure to monitor while the trial runs. No interim analysis or stopping rule was planned.]
      - id: primary_widest
        kind: proportion
        title: Spontaneous abortion on the widest reading of its definition
        prespecified: false
        <<: *primary
        outcomes: [abortion_or_no_sac]
        notes: ["Adds ectopic pregnancies, and the biochemical abortions that a scan found."]
      - id: estimand
        kind: estimand
        sap_section: "9.2"
        patients: Women aged 18 to 34 who start the ring and have a fresh embryo transfer.
        treatments: A progesterone vaginal ring, changed weekly for up to ten weeks. There is no comparator.
        outcome: >-
          Two positive β-hCG tests, two or more days apart and from two weeks after retrieval, and then a loss by 12 weeks,
          seen on a scan or reported as an adverse event and confirmed on medical review.
        summary: The proportion, with exact 95% limits. The aim is an upper limit below 15%.
        intercurrent_events:
          No pregnancy, or a biochemical or ectopic one: She stays in the denominator, with no event.
          Stopping the ring or leaving the trial: A loss counts if it is recorded; otherwise she has no event.

  - title: Other pregnancy outcomes
    outputs:
      - &secondary
        id: secondary
        kind: proportion
        title: Secondary outcomes after fresh transfer
        sap_section: "9.4"
        population: mitt
        outcomes: [abortion_6, abortion_10, biochemical_6, biochemical_10, ectopic, heterotopic, positive_hcg, clinical_6, clinical_10]
        notes: *unfinished
      - {<<: *secondary, id: secondary_safety, title: Secondary outcomes in all who used the ring, population: safety}
      - id: losses
        kind: listing
        title: Events coded as a pregnancy loss, for medical review
        sap_section: "9.2"
        table: events
        where: for_review
        columns: [site, onset, term, confirmed_loss, abortion_day]

  - title: Adverse events
    outputs:
      - id: events_overview
        <<: &emergent
          {kind: adverse_events, sap_section: 10.2.2, table: events, population: safety, where: emergent, label: Any treatment-emergent event}
        title: Overview of treatment-emergent events
        sap_section: 10.2.1
        overview: [fatal, serious, withdrew, {label: Severe, where: intensity = 'Severe'}, related]
        notes:
          - >-
            An event is treatment-emergent if it began or worsened between the first ring and the end of the trial. One whose
            onset is incomplete counts unless its dates rule that out.
      - &by_term
        <<: *emergent
        id: events_by_term
        title: Treatment-emergent events by organ class and term
        terms: [organ_class, term]
        sort: [alphabetical, frequency]
      - {<<: *by_term, id: events_common, title: Treatment-emergent events in at least 5%, min_proportion: 0.05}
      - <<: *by_term
        id: events_common_not_serious
        title: Non-serious treatment-emergent events in at least 5%
        where: emergent_not_serious
        label: Any non-serious event
        min_proportion: 0.05
      - {<<: *by_term, id: events_causality, title: Treatment-emergent events by causality, worst: causality}
      - {<<: *by_term, id: events_intensity, title: Treatment-emergent events by intensity, worst: intensity}
      - {<<: *by_term, id: events_serious, title: Serious treatment-emergent events, where: emergent_serious, label: Any serious event}
      - {<<: *by_term, id: events_fatal, title: Fatal treatment-emergent events, where: emergent_fatal, label: Any fatal event}
      - <<: *by_term
        id: events_withdrawal
        title: Treatment-emergent events that led to withdrawal
        where: emergent_withdrew
        label: Any event that led to withdrawal
      - &special
        <<: *emergent
        id: special
        title: Events of special interest, treatment phase
        sap_section: 10.2.3
        where: emergent_special
        label: Any event of special interest
        terms: [term]
        worst: intensity
        by: [seriousness]
      - {<<: *special, id: special_study, title: "Events of special interest, study phase", where: study_special}
      - &by_phase
        <<: *by_term
        id: events_by_phase
        title: Events in the study phase and each of its parts, safety cohort
        where: in_study
        label: Any event in the study phase
        by: [study_phase]
      - {<<: *by_phase, id: events_by_phase_eligible, title: "Events in the study phase and each of its parts, eligible cohort", population: eligible}
      - {id: haemorrhage, kind: proportion, sap_section: 10.4.2, population: safety, outcomes: [haemorrhage]}

  - title: Laboratory values, vital signs and examinations
    outputs:
      - id: labs
        kind: by_visit
        title: Haematology, chemistry and urine pH
        sap_section: 10.3.1
        <<: &from_visit_4
          {population: safety, table: labs, parameter: test, value: result, visit: visit, baseline: Visit 4, date: date, start: first_ring}
        normal: [low, high]
        plot: none
        notes: &who_stays ["Only pregnant women attend Visits 8 and 9. Visit 10 is two weeks after each woman's last ring."]
      - id: labs_eligible
        kind: by_visit
        title: Laboratory values at screening, eligible cohort
        sap_section: 10.3.1
        population: eligible
        table: labs
        where: visit = 'Screening'
        parameter: test
        value: result
        visit: visit
        plot: none
      - id: labs_shift
        kind: shift
        title: Shifts in haematology and chemistry, baseline to end of trial
        sap_section: 10.3.2
        <<: *from_visit_4
        where: panel <> 'Urinalysis'
        normal: [low, high]
      - &urine
        {id: urine, kind: by_visit, title: Urine dipstick, sap_section: 10.3.4, population: safety, table: urine, value: [protein, glucose, blood], visit: visit}
      - {<<: *urine, id: urine_eligible, title: "Urine dipstick, eligible cohort", population: eligible}
      - {id: vitals, kind: by_visit, title: Vital signs, sap_section: 10.3.5.1, <<: *from_visit_4, table: vitals, plot: none, notes: *who_stays}
      - id: vitals_notable
        kind: notable_values
        title: Notable vital signs after a normal baseline
        sap_section: 10.3.5.2
        <<: *from_visit_4
        table: vitals
        normal_baseline: true
        criteria:
          - {parameters: Systolic pressure (mmHg), value: ">= 180", change: ">= 20"}
          - {parameters: Systolic pressure (mmHg), value: "<= 90", change: "<= -20"}
          - {parameters: Diastolic pressure (mmHg), value: ">= 105", change: ">= 15"}
          - {parameters: Diastolic pressure (mmHg), value: "<= 50", change: "<= -15"}
          - {parameters: Pulse (beats/min), value: ">= 120", change: ">= 15"}
          - {parameters: Pulse (beats/min), value: "<= 50", change: "<= -15"}
          - {parameters: Weight (kg), percent_change: ">= 7%"}
          - {parameters: Weight (kg), percent_change: "<= -7%"}
          - {parameters: Temperature (°C), value: ">= 38.3"}
      - id: pelvic
        kind: by_visit
        title: Pelvic examination by visit
        sap_section: 10.4.3
        <<: &pelvic {population: safety, table: pelvic, parameter: finding, value: grade, visit: visit}
      - id: pelvic_shift
        kind: shift
        title: Shifts in pelvic findings, Visit 4 to end of trial
        sap_section: 10.4.3
        <<: *pelvic
        baseline: Visit 4
        date: date
      - &bleeding
        id: bleeding
        kind: by_visit
        title: Bleeding log by visit window
        sap_section: 10.4.1
        population: safety
        table: bleeding
        value: score
        visit: visit
        pick: mean
        notes:
          - >-
            A day's score is the sum of the grades of its pads, and each woman's days are averaged within a window. Days
            after a ring is stopped early go to Visit 9, so that window holds the bleeding that follows withdrawal.
      - <<: *bleeding
        id: bleeding_unexplained
        title: Bleeding on treatment, with no other evident cause
        where: unexplained
        notes: ["Leaves out the day of transfer, days after the last ring, and two days either side of a haemorrhage or abortion."]
      - {<<: *bleeding, id: bleeding_negative, title: Bleeding among women with a negative β-hCG, where: any_negative, plot: none}

  - title: Use of the ring and other medicines
    outputs:
      - id: ring_use
        kind: summary
        title: Exposure to the ring, and compliance
        sap_section: 8.1.1
        populations: [mitt, safety]
        variables: [rings_used, ring_days, compliance, short_wear, damaged_rings, end_reason]
        notes: ["Duration, compliance and the reason for ending are missing until a woman finishes."]
      - &medicines
        id: concomitant
        kind: adverse_events
        title: Concomitant medicines
        sap_section: "7.3"
        population: mitt
        table: medicines
        where: with_ring
        label: Any medicine
        terms: [atc_1, atc_2]
        sort: [alphabetical, frequency]
      - &prior {<<: *medicines, id: prior, title: Prior medicines, where: before_ring}
      - {<<: *prior, id: prior_eligible, title: "Prior medicines, eligible cohort", population: eligible}
      - &hormones
        id: hormones
        kind: by_visit
        title: Oestradiol and progesterone at the central laboratory
        sap_section: 7.1.2, 9.5.2
        population: mitt
        table: hormones
        where: test not like '%local%'
        parameter: test
        value: result
        visit: visit
        baseline: Screening
        changes: [change]
        plot: none
      - {<<: *hormones, id: hormones_eligible, title: "Oestradiol and progesterone, eligible cohort", population: eligible}
      - id: oestradiol_local
        kind: summary
        title: Oestradiol at the sites' laboratories
        sap_section: 7.1.2, 9.5.2
        populations: [mitt, eligible]
        variables: [oestradiol_day_1, oestradiol_last]

  - title: Progress
    open: true
    outputs:
      - id: recruitment
        kind: recruitment
        title: Fresh transfers against the target
        sap_section: "3.3"
        population: mitt
        date: transferred
        target: 240
        start: 2025-03-01
        end: 2026-03-31
        forecast: true
      - id: flow
        kind: consort
        sap_section: "4"
        steps:
          - {id: screened, label: Screened, table: screening}
          - {id: passed, label: Passed screening, table: screening, where: failed_for is null, reasons: failed_for}
          - {id: enrolled, label: Started suppression}
          - id: stimulated
            label: Started stimulation
            where: stimulated is not null
            <<: &cycle {reasons: stop_reason, ongoing: stop_reason is null, ongoing_label: Still in the cycle}
            expected_reasons: [Withdrew consent]
          - {id: treated, label: Started the ring, where: first_ring is not null, <<: *cycle, expected_reasons: [Poor response, Excessive response]}
          - {id: transferred, label: Had a fresh transfer, where: transferred is not null, <<: *cycle, expected_reasons: [No blastocyst, Adverse event]}
          - id: completed
            label: Completed 12 weeks
            open: false
            where: end_reason = 'Completed'
            ongoing: end_reason is null
            reasons: end_reason
            expected_reasons: [Not pregnant, Pregnancy loss, Adverse event, Withdrew consent, Lost to follow-up]
      - id: cohorts
        kind: populations
        title: Analysis cohorts
        sap_section: "6"
        populations:
          - population: eligible
            reasons: {Stopped before stimulation: stimulated is null and stopped is not null, Still in suppression: stimulated is null and stopped is null}
          - population: safety
            within: eligible
            reasons: {Stopped during stimulation: first_ring is null and stopped is not null, Still in the cycle: first_ring is null and stopped is null}
          - population: mitt
            within: safety
            reasons: {Transfer cancelled: stopped is not null, Awaiting transfer: transferred is null and stopped is null}
      - id: completeness
        kind: forms
        title: Forms due and received
        notes: ["Later forms fall due only in pregnancy, so they are in the closed report alone."]
        forms:
          - {id: baseline, label: Screening hormones, received: amh is not null and fsh is not null}
          - {id: embryology, label: Embryology on day 5, due: retrieved + 5 <= cutoff, received: blastocysts is not null}
          - {id: first_test, label: Pregnancy test at 2 weeks, due: transferred + 10 <= cutoff, received: first_test is not null}
          - id: scan_6
            label: Scan at 6 weeks
            open: false
            due: sac_day is not null and retrieved + 42 <= cutoff and coalesce(ring_off > retrieved + 40, true)
            received: exists (select 1 from scans where id = participants.id and day between 36 and 55)
      - id: major_deviations
        kind: adverse_events
        title: Major protocol deviations
        sap_section: "5"
        open: false
        table: deviations
        where: major
        label: Any major deviation
        terms: [category]

  - title: The women and their treatment cycles
    open: true
    outputs:
      - id: baseline
        kind: summary
        title: Baseline characteristics
        sap_section: "7.1"
        populations: [mitt, safety, eligible]
        variables:
          - {label: Demographics, variables: [age, race, hispanic, height, weight, bmi]}
          - {label: Endocrine profile, variables: [amh, amh_band, fsh]}
          - {label: Cause of infertility, ticks: [tubal, male_factor, ovulatory, endometriosis, idiopathic]}
          - {label: History and habits, variables: [infertile_months, pregnancies, cycle_days, smoking, alcohol]}
          - {label: Ultrasound, variables: [left_ovary, right_ovary]}
      - id: history
        kind: adverse_events
        title: Medical history
        sap_section: "7.2"
        population: eligible
        table: history
        label: Any condition
        terms: [organ_class, term]
      - id: stimulation
        kind: summary
        title: Suppression, stimulation and trigger
        sap_section: 8.1.2 to 8.1.5
        populations: [safety, eligible]
        variables:
          - {label: Oral contraceptive, variables: [pill_total, pill_days]}
          - {label: Leuprolide, variables: [agonist_total, agonist_days, agonist_from, agonist_to]}
          - {label: Menotropin, variables: [hmg_total, hmg_days, hmg_first, hmg_last, hmg_most, hmg_changes]}
          - {label: Trigger, variables: [ready, had_trigger, ready_and_triggered, trigger_delay]}
      - &follicles
        id: follicles
        kind: summary
        title: Follicles on the first and last days of stimulation
        sap_section: 9.5.1
        population: mitt
        table: follicles
        where: scan
        by: occasion
        variables: [counted, large, two_large, share_17, share_15, share_12]
      - {<<: *follicles, id: follicles_eligible, title: "Follicles, eligible cohort", population: eligible}
      - &sizes
        id: follicle_sizes
        kind: adverse_events
        title: Women with follicles of each size
        sap_section: 9.5.1
        population: mitt
        table: follicles
        label: Any follicle
        terms: [occasion, size]
        sort: [declared, declared]
      - {<<: *sizes, id: follicle_sizes_eligible, title: "Women with follicles of each size, eligible cohort", population: eligible}
      - id: yield
        kind: summary
        title: Oocytes, embryos and endometrium, per woman who had a retrieval
        sap_section: 9.5.3 to 9.5.6
        populations: [mitt, eligible]
        where: retrieved is not null
        variables:
          - {label: At retrieval, variables: [oocyte_count, oocyte_band, vesicles, metaphase_1, metaphase_2, degenerated]}
          - {label: Day 1, variables: [fertilised, continuing]}
          - {label: Day 5, variables: [blastocysts, good_blastocysts, endometrium]}
      - id: embryos
        kind: summary
        title: Each oocyte and embryo
        sap_section: 9.5.3 to 9.5.5
        populations: [mitt, eligible]
        table: oocytes
        variables:
          - maturity
          - {label: Oocytes classified on day 1, where: pronuclei is not null, variables: [pronuclei]}
          - {label: Embryos assessed on day 5, where: stage is not null, variables: [stage, destiny]}
          - {label: Blastocysts, where: stage = 'Blastocyst', variables: [expansion, inner_cells, trophectoderm, good]}

  - title: Listings
    outputs:
      - &event_list
        id: list_serious
        kind: listing
        title: Serious adverse events
        sap_section: 10.2.2
        table: events
        where: serious
        columns: [site, onset, resolved, phase, organ_class, term, intensity, causality]
        sort: [site]
        key: [onset, term]
      - {<<: *event_list, id: list_deaths, title: Adverse events that led to death, where: fatal}
      - {<<: *event_list, id: list_withdrawals, title: Adverse events that led to withdrawal, where: withdrew}
      - {<<: *event_list, id: list_emergent, title: Treatment-emergent events, where: emergent}
      - {<<: *event_list, id: list_other_events, title: Events in other phases, where: not emergent, sort: [phase, site]}
      - id: list_labs
        kind: listing
        title: Laboratory values outside the reference range
        sap_section: 10.3.3
        table: labs
        where: abnormal
        columns: [site, date, visit, panel, test, result, low, high]
        key: [date, test]
      - id: list_vitals
        kind: listing
        title: Vital signs at a notable level, or weight changed by 7% or more
        sap_section: 10.3.5.3
        table: vitals
        where: notable
        columns: [site, date, visit, test, result, baseline]
        sort: [site]
        key: [date, test]
      - id: list_pelvic
        kind: listing
        title: Findings at pelvic examination
        sap_section: 10.4.3
        table: pelvic
        where: grade <> 'Absent'
        columns: [site, date, visit, finding, grade]
        key: [date, finding]
      - id: list_physical
        kind: listing
        title: Physical examinations of women with any abnormality
        sap_section: "7.4"
        table: physical
        where: ever_abnormal
        columns: [site, visit, system, abnormal]
        key: [visit, system]
      - id: list_rings
        kind: listing
        title: Rings that were damaged, or worn for under 23 hours on any day
        sap_section: 8.1.1
        table: rings
        where: damaged or short_days > 0
        columns: [site, date, removed, short_days, damaged]
      - {id: list_deviations, kind: listing, title: Protocol deviations, sap_section: "5", table: deviations, columns: [site, date, category, major], key: [date, category]}
      - id: list_untreated
        kind: listing
        title: Women who were enrolled but stopped before the ring
        sap_section: "4"
        where: stopped is not null and first_ring is null
        columns: [site, stopped, stop_reason]
      - id: list_screening
        kind: listing
        title: Women who were screened but not enrolled
        sap_section: "4"
        table: screening
        where: failed_for is not null
        columns: [screening_number, site, failed_for]

  - title: Design and departures from the SAP
    outputs:
      - {id: power, kind: operating_characteristics, sap_section: "3.3", of: primary, sizes: [180, 240, 365], proportions: [0.08, 0.09, 0.10]}
      - id: power_borrowed
        kind: operating_characteristics
        sap_section: Appendix 2
        of: borrowed
        sizes: [240]
        proportions: [0.08, 0.09, 0.10, 0.11, 0.12, 0.13, 0.14]
      - id: departures
        kind: deviations
        deviations:
          - sap_section: 3.3, 9.3.2
            planned: Power by simulation, and the posterior by MCMC.
            done: Exact binomial sums, and numerical integration.
            reason: The same quantities, without simulation error.
          - sap_section: 9.2, 9.4.2
            planned: A scan with no sac meets the definitions of both spontaneous and biochemical abortion.
            done: It is a spontaneous abortion if a sac had been seen, and otherwise biochemical, unless the pregnancy is ectopic.
            reason: Each loss counts once. The widest reading is shown beside the primary analysis.
          - sap_section: "9.2"
            planned: Any empty sac, or fetus with no heartbeat, is a spontaneous abortion.
            done: As written, so the loss of one twin counts although the other continues.
          - sap_section: 9.2, 9.4.4
            planned: A later scan stands in for a missed β-hCG test in the secondary outcome. The primary outcome has no such rule.
            done: A sac in the uterus stands in for it in both.
            reason: A missed blood test should not hide a loss.
          - sap_section: 9.4.5
            planned: Clinical pregnancy is judged by days 42 and 70, though the visits may fall later.
            done: A heartbeat counts from the start of the visit's window, 36 and 56 days after retrieval.
          - sap_section: 7.3, 10.2
            planned: A medicine of uncertain timing is concomitant. There is no rule for events, or for women who never start the ring.
            done: >-
              An incomplete date stands for every day that it could be. A medicine is concomitant, and an event emergent, if
              any of those days allows it. All medicines are prior until the ring is started.
          - sap_section: 8.1.1
            planned: One ring is expected for each week until pregnancy is ruled out or the trial ends.
            done: Part weeks are rounded up, to at most ten rings.
            reason: Treatment stops two weeks before the last visit, so full use would otherwise score 83%.
          - sap_section: 10.4.1
            planned: Two rules overlap for the bleeding log of a woman who stops early.
            done: Her entries keep their windows until the ring is removed, then go to Visit 9, and from her last visit to Visit 10.
