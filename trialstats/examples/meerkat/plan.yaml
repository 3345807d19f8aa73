# MEErKAT, with simulated data. Adults having an ileocaecal resection for Crohn's disease are randomised during the
# operation, twice over: to a Kono-S or a standard anastomosis, and to extended or close resection of the mesentery.
format: 1
trial:
  title: "MEErKAT (simulated): Kono-S anastomosis and extended mesenteric resection in Crohn's disease"
  sap_version: "1.0"
  simulated: true

functions:
  months_after: {arguments: [start, months], sql: "(start + to_months(months))::date"}
  # At least a day, because a date taken as the 15th can fall just before the operation.
  months_between: {arguments: [start, finish], sql: "greatest(finish - start, 1) / 30.4375"}
  # Yes if the event came by the limit; no if it did not and would have been seen; otherwise missing.
  happened_by:
    arguments: [happened, latest, observed]
    sql: case when happened <= latest then true when observed then false end
  not_negative: {arguments: [score], sql: "if(score < 0, 0, score)"}

tables:
  participants:
    id: id
    columns:
      anastomosis: {type: category, label: Anastomosis, levels: &anastomoses {S: Standard, K: Kono-S}}
      mesentery: {type: category, label: Mesenteric resection, levels: &resections {C: Close, E: Extended}}
      centre: {type: category, label: Centre}
      surgeon: {type: category, label: Surgeon}
      randomised: {type: date, label: Date randomised}
      withdrawn: {type: date, label: Date withdrawn}
      withdrawal_reason:
        type: category
        label: Reason for withdrawal
        levels: {burden: Too much to do, moved: Moved away, lost: Lost contact, undisclosed: No reason given}
      died: {type: date, label: Date of death, access: closed}

      # Before surgery
      age: {type: number, label: Age (years), range: [18, 100]}
      sex: {type: category, label: Sex, levels: {F: Female, M: Male}}
      ethnicity:
        type: category
        label: Ethnicity
        levels: {
          WB: White British, WI: White Irish, WT: Gypsy or Irish Traveller, WO: Other White,
          AI: Indian, AP: Pakistani, AB: Bangladeshi, AC: Chinese, AO: Other Asian,
          MC: White and Black Caribbean, MF: White and Black African, MA: White and Asian, MO: Other mixed,
          BA: Black African, BC: Black Caribbean, BO: Other Black, OA: Arab, OO: Any other group}
      smoking: {type: category, label: Smoking, levels: [Never, Previous, Current]}
      cigarettes: {type: boolean, label: Cigarettes}
      cigars: {type: boolean, label: Cigars}
      tobacco: {type: boolean, label: Tobacco}
      vapes: {type: boolean, label: E-cigarettes}
      stopped: {type: category, label: Stopped smoking, levels: {1: In the last year, 2: 1 to 5 years ago, 3: Earlier}}
      onset_age: {type: number, label: Age at onset of Crohn's disease (years)}
      location: {type: category, label: Location, levels: {L1: L1 terminal ileum, L2: L2 colon, L3: L3 ileocolon}}
      upper_gi: {type: boolean, label: L4 upper gastrointestinal disease}
      behaviour:
        type: category
        label: Behaviour
        levels: {B1: B1 neither stricturing nor penetrating, B2: B2 stricturing, B3: B3 penetrating}
      perianal: {type: boolean, label: Perianal disease}
      affected_cm: {type: number, label: Length of bowel affected (cm)}
      family_colitis: {type: boolean, label: Ulcerative colitis}
      family_crohns: {type: boolean, label: Crohn's disease}
      abscess_drained: {type: boolean, label: Abscess drained radiologically}
      een: {type: boolean, label: Exclusive enteral nutrition (EEN) in the 10 weeks before consent}
      een_weeks: {type: number, label: Duration of EEN (weeks)}
      een_ended:
        type: category
        label: End of EEN
        levels: {0: Ongoing at surgery, 1: 1 week before, 2: 2 weeks before, 3: 3 or more weeks before}
      adalimumab: {type: boolean, label: Adalimumab}
      infliximab: {type: boolean, label: Infliximab}
      ustekinumab: {type: boolean, label: Ustekinumab}
      vedolizumab: {type: boolean, label: Vedolizumab}
      other_biologic: {type: boolean, label: Other biologic}
      azathioprine: {type: boolean, label: Azathioprine}
      ciclosporin: {type: boolean, label: Ciclosporin}
      mercaptopurine: {type: boolean, label: Mercaptopurine}
      methotrexate: {type: boolean, label: Methotrexate}
      mycophenolate: {type: boolean, label: Mycophenolate}
      other_immunosuppressant: {type: boolean, label: Other immunosuppressant}
      past_strictureplasty: {type: boolean, label: Strictureplasty}
      past_small_bowel: {type: boolean, label: Small bowel resection}
      past_ileocolic: {type: boolean, label: Ileocolic resection}
      past_colonic: {type: boolean, label: Segmental colonic resection}
      past_other: {type: boolean, label: Other surgery}
      must: {type: number, label: Malnutrition risk (MUST), range: [0, 6]}
      albumin: {type: number, label: Albumin (g/L)}
      albumin_out: {type: boolean, label: Albumin outside the normal range}
      albumin_sig: {type: boolean, label: Albumin clinically significant}
      crp: {type: number, label: C-reactive protein (mg/L)}
      crp_out: {type: boolean, label: C-reactive protein outside the normal range}
      crp_sig: {type: boolean, label: C-reactive protein clinically significant}
      haemoglobin: {type: number, label: Haemoglobin (g/L)}
      haemoglobin_out: {type: boolean, label: Haemoglobin outside the normal range}
      haemoglobin_sig: {type: boolean, label: Haemoglobin clinically significant}
      white_cells: {type: number, label: White cells (10⁹/L)}
      white_cells_out: {type: boolean, label: White cells outside the normal range}
      white_cells_sig: {type: boolean, label: White cells clinically significant}

      # The operation: what was settled or found before randomisation is open.
      operated: {type: date, label: Date of surgery}
      procedure:
        type: category
        label: Admitted for
        levels: {I: Ileocaecectomy, H: Right hemicolectomy, R: Ileocolic resection for recurrent disease}
      asa: {type: category, label: ASA grade, levels: [I, II, III, IV, V, VI]}
      root_clear: {type: boolean, label: Root of the mesentery free of extensive inflammation}
      antibiotics: {type: boolean, label: Prophylactic antibiotics}
      prednisolone: {type: boolean, label: Taking prednisolone}
      prednisolone_mg: {type: number, label: Dose of prednisolone (mg)}
      approach: &approach {type: category, label: Access, levels: [Open, Robotic, Laparoscopic]}
      mdai:
        type: category
        label: Mesenteric disease activity index
        levels: {1: 1 (mild), 2: 2 (moderate I), 4: 4 (moderate II), 6: 6 (severe)}
      found_inflamed: {type: boolean, label: Inflammation only}
      found_stricture: {type: boolean, label: Stricturing disease}
      stricture_cm: {type: number, label: Length of stricture (cm)}
      found_penetrating: {type: boolean, label: Penetrating disease}
      fistula: {type: boolean, label: Fistula}
      to_bladder: {type: boolean, label: Bladder}
      to_colon: {type: boolean, label: Colon}
      to_small_bowel: {type: boolean, label: Small bowel}
      to_duodenum: {type: boolean, label: Duodenum}
      to_uterus: {type: boolean, label: Uterus}
      to_vagina: {type: boolean, label: Vagina}
      extra_stricture: {type: boolean, label: Further stricture}
      extra_stricture_cm: {type: number, label: Length of further stricture (cm)}
      dilatation: {type: boolean, label: Bowel dilatation}
      skip_lesions: {type: boolean, label: Skip lesions}
      perforation: {type: boolean, label: Perforation}
      contamination: {type: boolean, label: Intra-abdominal contamination}
      abscess: {type: boolean, label: Intra-abdominal abscess}
      other_finding: {type: boolean, label: Other finding}

      # What the allocated operation could affect is closed.
      converted: {type: boolean, label: Converted to open surgery, access: closed}
      extraction: {type: category, label: Extraction site, levels: [Midline, Pfannenstiel, Other], access: closed}
      strictureplasty: {type: boolean, label: Strictureplasty, access: closed}
      adhesiolysis: {type: boolean, label: Adhesiolysis, access: closed}
      extra_resection: {type: boolean, label: Further bowel resection, access: closed}
      infarction: {type: boolean, label: Myocardial infarction, access: closed}
      embolism: {type: boolean, label: Pulmonary embolism, access: closed}
      transfusion: {type: boolean, label: Transfusion, access: closed}
      instability: {type: boolean, label: Instability needing inotropes or vasopressors, access: closed}
      other_complication: {type: boolean, label: Other complication, access: closed}
      small_bowel_cm: &resected {type: number, label: Small bowel resected (cm), access: closed}
      colon_cm: {type: number, access: closed}
      neocolon_cm: {type: number, access: closed}
      margin: {type: boolean, label: Resection margin positive, access: closed}
      granulomas: {type: boolean, label: Granulomas, access: closed}

      # What shows which operation was done is sealed. A Kono-S anastomosis is nearly always sewn by hand.
      anastomosis_done: {type: category, label: Anastomosis performed, levels: *anastomoses}
      mesentery_done: {type: category, label: Mesenteric resection performed, levels: *resections}
      configuration:
        type: category
        label: Configuration
        access: sealed
        levels: {
          EE: End to end, ES: End to side, SI: "Side to side, isoperistaltic", SA: "Side to side, antiperistaltic",
          O: Other}
      intracorporeal: {type: boolean, label: Intracorporeal anastomosis, access: sealed}
      technique: {type: category, label: Anastomotic technique, levels: [Handsewn, Stapled], access: sealed}
      not_completed:
        type: category
        label: Why the procedure was not completed
        access: sealed
        levels: {abandoned: Abandoned, changed: Changed from the protocol, other: Other}

    derive:
      duration: {sql: age - onset_age, type: number, label: Time since onset (years)}
      smoker: {sql: smoking = 'Current', type: boolean, label: Current smoker}
      penetrating: {sql: behaviour = 'B3 penetrating', type: boolean, label: Penetrating disease}
      recurrent: {sql: '"procedure" like ''%recurrent%''', type: boolean, label: Recurrent disease}
      past_surgery:
        sql: past_strictureplasty or past_small_bowel or past_ileocolic or past_colonic or past_other
        type: boolean
        label: Previous abdominal surgery for Crohn's disease
      family_history: {sql: family_crohns or family_colitis, type: boolean, label: Family history of IBD}
      family:
        sql: >
          case when family_crohns then 'Crohn''s disease' when family_colitis then 'Ulcerative colitis'
          when not family_history then 'None' end
        type: category
        label: Family history
        levels: [None, Ulcerative colitis, Crohn's disease]
      extensive:
        sql: small_bowel_cm > 50 or strictureplasty or extra_resection
        type: boolean
        label: Extensive small bowel disease
      days_to_surgery: {sql: operated - randomised, type: number, label: Days from randomisation to surgery}
      any_finding:
        sql: >
          found_inflamed or found_stricture or found_penetrating or extra_stricture or dilatation or skip_lesions
          or perforation or contamination or abscess or other_finding
        type: boolean
        label: Any finding
      nothing_further:
        sql: not (strictureplasty or adhesiolysis or extra_resection)
        type: boolean
        label: None
      any_complication:
        sql: infarction or embolism or transfusion or instability or other_complication
        type: boolean
        label: Any complication during surgery
      completed: {sql: not_completed is null, type: boolean, label: Trial procedure completed}
      adherent:
        sql: anastomosis_done = anastomosis and mesentery_done = mesentery
        type: boolean
        label: Had the allocated operation
      operation_done:
        sql: anastomosis_done || ' + ' || mesentery_done
        type: category
        label: Operation performed
        levels: [Standard + Close, Standard + Extended, Kono-S + Close, Kono-S + Extended]
      major_deviation:
        sql: exists (select 1 from deviations d where d.id = participants.id and d.importance = 'Major')
        type: boolean
        label: Any major deviation
      minor_deviation:
        sql: exists (select 1 from deviations d where d.id = participants.id and d.importance = 'Minor')
        type: boolean
        label: Any minor deviation

      # Follow-up (SAP 5.1.1). `least` passes over missing dates.
      month_15: {sql: "months_after(randomised, 15)", type: date, label: End of the 12-month window}
      visit_12:
        sql: select min(v.date) from visits v where v.id = participants.id and v.visit = '12 months'
        type: date
        label: Date of the 12-month visit
      study_end:
        # The last recruit's 12-month visit or, until there is one, the end of its window.
        sql: >
          select max(coalesce(p.visit_12, p.month_15)) from participants p
          where p.randomised = (select max(q.randomised) from participants q)
        type: date
        label: End of the study
      follow_up_end:
        sql: least(months_after(randomised, 42), study_end, cutoff)
        type: date
        label: Planned end of follow-up
      followed_to: {sql: "least(follow_up_end, withdrawn, died)", type: date, label: End of follow-up}
      person_years: {sql: "greatest(followed_to - randomised, 1) / 365.25", type: number, label: Years of follow-up}
      withdrew: {sql: withdrawn is not null, type: boolean, label: Withdrew from follow-up}
      withdrew_when:
        sql: >
          case when withdrew and visit_12 is null and withdrawn <= month_15 then 'Before the 12-month visit'
          when withdrew then 'In later follow-up' end
        type: category
        label: Time of withdrawal
        levels: [Before the 12-month visit, In later follow-up]
      why_not_seen:
        sql: case when withdrawn <= month_15 then 'Withdrew' when cutoff is null or cutoff > month_15 then 'Other' end
        type: category
        label: Reason for no 12-month visit
        levels: [Withdrew, Other]

      # The first date of each kind of recurrence. Only what happened within follow-up counts.
      er_on:
        sql: select min(e.date) from endoscopies e where e.id = participants.id and e.counted and e.rutgeerts >= 'i2'
        type: date
      severe_on:
        sql: select min(e.date) from endoscopies e where e.id = participants.id and e.counted and e.rutgeerts >= 'i3'
        type: date
      surgical_on:
        sql: select min(r.date) from reoperations r where r.id = participants.id and r.counted and r.same_site
        type: date
      late_surgical_on:
        sql: >
          select min(r.date) from reoperations r where r.id = participants.id and r.counted and r.same_site
          and r.date >= months_after(participants.randomised, 6)
        type: date
      confirmed_on:
        sql: select min(r.date) from reoperations r where r.id = participants.id and r.counted and r.confirmed
        type: date
      escalated_on:
        sql: >
          select min(m.date) from medication_changes m
          where m.id = participants.id and m.counted and m.reason = 'Recurrence'
        type: date
      scored_on:
        sql: >
          select min(q.date) from questionnaires q
          where q.id = participants.id and q.counted and (q.control_over_13 or q.cdai_over_220)
        type: date
      reversed_on:
        sql: >
          select min(q.date) from questionnaires q
          where q.id = participants.id and q.counted and (q.control < 13 or q.cdai_over_220)
        type: date
      symptomatic_on: {sql: "least(confirmed_on, escalated_on, scored_on)", type: date}

      # Times to recurrence, or to censoring
      scoped:
        sql: exists (select 1 from endoscopies e where e.id = participants.id and e.counted)
        type: boolean
        label: Had an endoscopy
      er_censored_on: {sql: "if(scoped, followed_to, randomised + 1)", type: date}
      er: {sql: er_on is not null, type: boolean, label: Endoscopic recurrence}
      er_months: &months
        sql: months_between(randomised, coalesce(er_on, er_censored_on))
        type: number
        label: Months since randomisation
        decimals: 1
      severe: {sql: severe_on is not null, type: boolean, label: Severe endoscopic recurrence}
      severe_months: {<<: *months, sql: "months_between(randomised, coalesce(severe_on, er_censored_on))"}
      symptomatic: {sql: symptomatic_on is not null, type: boolean, label: Symptomatic recurrence}
      symptomatic_months: {<<: *months, sql: "months_between(randomised, least(symptomatic_on, followed_to))"}
      surgical: {sql: surgical_on is not null, type: boolean, label: Surgical recurrence}
      surgical_months: {<<: *months, sql: "months_between(randomised, least(surgical_on, followed_to))"}
      poor_control:
        sql: least(confirmed_on, escalated_on, reversed_on) is not null
        type: boolean
        label: Symptomatic recurrence, with IBD-Control-8 below 13
      poor_control_months:
        <<: *months
        sql: months_between(randomised, least(confirmed_on, escalated_on, reversed_on, followed_to))

      # Sensitivity analyses (SAP 5.1.1 and 5.5)
      either: {sql: er or late_surgical_on is not null, type: boolean, label: Endoscopic or surgical recurrence}
      either_months:
        <<: *months
        sql: months_between(randomised, coalesce(least(er_on, late_surgical_on), er_censored_on))
      unscored_on:
        sql: select min(e.date) from endoscopies e where e.id = participants.id and e.counted and e.rutgeerts is null
        type: date
      missed_window:
        # The window has closed with no endoscopy in it, and no later one was clear.
        sql: >
          month_15 <= cutoff and coalesce(died >= months_after(randomised, 12), true) and not exists (
            select 1 from endoscopies e
            where e.id = participants.id and e.counted and e.date >= months_after(participants.randomised, 6)
            and (e.date <= participants.month_15 or e.rutgeerts < 'i2'))
        type: boolean
      worst_on:
        sql: coalesce(er_on, least(unscored_on, if(missed_window, months_after(randomised, 12), null)))
        type: date
      worst: {sql: worst_on is not null, type: boolean, label: "Endoscopic recurrence, worst case"}
      worst_months: {<<: *months, sql: "months_between(randomised, coalesce(worst_on, er_censored_on))"}
      best_months: {<<: *months, sql: "months_between(randomised, least(er_on, follow_up_end, died))"}

      # The same outcomes as yes or no (SAP 5.6.2). One year runs to the end of its window, at 15 months.
      graded:
        sql: exists (select 1 from endoscopies e where e.id = participants.id and e.counted and e.rutgeerts is not null)
        type: boolean
        label: Has a Rutgeerts score
      fully_scored:
        sql: >
          select count(distinct q.visit) = 2 from questionnaires q
          where q.id = participants.id and q.counted and q.cdai is not null and q.control is not null
        type: boolean
      er_year: {sql: "happened_by(er_on, month_15, graded)", type: boolean, label: Endoscopic recurrence in one year}
      er_ever: {sql: "happened_by(er_on, followed_to, graded)", type: boolean, label: Endoscopic recurrence at any time}
      severe_year:
        sql: happened_by(severe_on, month_15, graded)
        type: boolean
        label: Severe endoscopic recurrence in one year
      severe_ever:
        sql: happened_by(severe_on, followed_to, graded)
        type: boolean
        label: Severe endoscopic recurrence at any time
      symptomatic_year:
        sql: happened_by(symptomatic_on, month_15, fully_scored and followed_to >= least(month_15, study_end))
        type: boolean
        label: Symptomatic recurrence in one year
      symptomatic_ever:
        sql: happened_by(symptomatic_on, followed_to, fully_scored and followed_to = follow_up_end)
        type: boolean
        label: Symptomatic recurrence at any time
      surgical_year:
        sql: happened_by(surgical_on, month_15, followed_to >= least(month_15, study_end))
        type: boolean
        label: Surgical recurrence in one year
      surgical_ever:
        sql: happened_by(surgical_on, followed_to, followed_to = follow_up_end)
        type: boolean
        label: Surgical recurrence at any time
      confirmed_year:
        sql: happened_by(confirmed_on, month_15, followed_to >= least(month_15, study_end))
        type: boolean
        label: Further surgery with recurrence on histology, in one year
      confirmed_ever:
        sql: happened_by(confirmed_on, followed_to, followed_to = follow_up_end)
        type: boolean
        label: Further surgery with recurrence on histology, at any time
      escalated_year:
        sql: happened_by(escalated_on, month_15, followed_to >= least(month_15, study_end))
        type: boolean
        label: Medication changed for recurrence, in one year
      escalated_ever:
        sql: happened_by(escalated_on, followed_to, followed_to = follow_up_end)
        type: boolean
        label: Medication changed for recurrence, at any time
      leak_on:
        sql: >
          select min(a.date) from events a
          where a.id = participants.id and a.term = 'Anastomotic leak' and a.grade <> 'I'
        type: date
      leak:
        sql: happened_by(leak_on, randomised + 42, followed_to >= randomised + 42)
        type: boolean
        label: Anastomotic leak by six weeks, Clavien-Dindo II or worse
      dead: {sql: died is not null, type: boolean, label: Died}

  screening:
    label: Patients screened
    columns:
      centre: {type: category, label: Centre}
      not_randomised: {type: text}
    derive:
      ineligible:
        sql: if(not_randomised in ('preference', 'burden', 'undisclosed', 'endoscopy'), null, not_randomised)
        type: category
        levels:
          age: Under 18
          operation: No ileocaecal resection with anastomosis
          root: Inflamed root of the mesentery
          stoma: Stoma
          colonoscopy: Cannot have a colonoscopy
          capacity: Cannot consent
          pregnant: Pregnant
          unsuitable: Unsuitable for the surgery
      declined:
        sql: if(ineligible is null, not_randomised, null)
        type: category
        levels:
          preference: Preferred one operation
          burden: Too much to do
          undisclosed: Declined without a reason
          endoscopy: Did not want an endoscopy

  centres:
    label: Centres
    columns:
      centre: {type: text}
    derive:
      operating:
        sql: select count(distinct p.surgeon) from participants p where p.centre = centres.centre
        type: number
        label: Surgeons per centre

  surgeons:
    label: Surgeons
    columns:
      surgeon: {type: text}
    derive:
      operations:
        sql: select count(*) from participants p where p.surgeon = surgeons.surgeon
        type: number
        label: Operations per surgeon

  baseline:
    id: id
    label: Baseline questionnaires
    columns: &items
      date: {type: date, label: Date completed}
      # CDAI. The first three are the totals of a seven-day diary.
      stools: {type: number, range: [0, 200]}
      pain: {type: number, range: [0, 21]}
      wellbeing: {type: number, range: [0, 28]}
      complications: {type: number, range: [0, 6]}
      antidiarrhoeal: {type: boolean}
      mass: {type: category, levels: [None, Questionable, Definite]}
      haematocrit: {type: number, range: [15, 65]}
      weight: {type: number, range: [30, 200]}
      standard_weight: {type: number, range: [30, 120]}
      # IBD-Control, from 0 for the least favourable answer to 2 for the most.
      q1a: &control_item {type: number, range: [0, 2]}
      q1b: *control_item
      q3a: *control_item
      q3b: *control_item
      q3c: *control_item
      q3d: *control_item
      q3e: *control_item
      q3f: *control_item
      control_vas: {type: number, label: IBD-Control visual analogue scale, range: [0, 100]}
      # EQ-5D-5L
      mobility: &dimension {type: number, range: [1, 5]}
      self_care: *dimension
      activities: *dimension
      discomfort: *dimension
      anxiety: *dimension
      health_vas: {type: number, label: EQ-5D-5L visual analogue scale, range: [0, 100]}
    derive: &scores
      cdai:
        sql: >
          not_negative(cdai(stools, pain, wellbeing, complications, antidiarrhoeal, mass, haematocrit,
                            participants.sex = 'Male', weight, standard_weight))
        type: number
        label: Crohn's Disease Activity Index (CDAI)
        decimals: 0
      control: {sql: "ibd_control_8(q1a, q1b, q3a, q3b, q3c, q3d, q3e, q3f)", type: number, label: IBD-Control-8}
      eq5d:
        sql: >
          select v.utility from eq5d_values v
          where v.state = 10000 * mobility + 1000 * self_care + 100 * activities + 10 * discomfort + anxiety
        type: number
        label: EQ-5D-5L index (simulated values)
        decimals: 2

  eq5d_values:
    columns:
      state: {type: number}
      utility: {type: number}

  # Anyone may know that a planned visit took place, but not what it found.
  visits:
    id: id
    label: Visits
    columns:
      visit: &visit {type: category, label: Visit, levels: [6 weeks, 12 months]}
      date: {type: date, label: Date of visit}
      endoscopy: {type: boolean, label: Planned endoscopy done}

  questionnaires:
    id: id
    label: Follow-up questionnaires
    access: closed
    columns: {<<: *items, visit: *visit}
    derive:
      <<: *scores
      counted: {sql: "date <= least(participants.followed_to, participants.month_15)", type: boolean}
      control_over_13: {sql: control > 13, type: boolean, label: IBD-Control-8 above 13}
      cdai_over_220: {sql: cdai > 220, type: boolean, label: CDAI above 220}

  # Symptoms prompt further endoscopies, so even their number is closed.
  endoscopies:
    id: id
    label: Endoscopies
    access: closed
    columns:
      # SAP 5.5.1: a date with no day is the 15th. One with no month is not used.
      date: &from_notes {type: date, label: Date, partial: mid-month, year_alone: missing}
      rutgeerts: {type: category, label: Rutgeerts score, levels: [i0, i1, i2, i3, i4]}
    derive: &within_follow_up
      counted: {sql: date <= participants.followed_to, type: boolean}

  medication_changes:
    id: id
    label: Changes of medication
    access: closed
    columns:
      date: *from_notes
      reason: {type: category, label: Reason, levels: [Recurrence, Safety or tolerability]}
    derive: *within_follow_up

  reoperations:
    id: id
    label: Further operations
    access: closed
    columns:
      date: *from_notes
      same_site: {type: boolean, label: For Crohn's disease at the site of the trial operation}
      confirmed: {type: boolean, label: Recurrence on histology}
      approach: *approach
      small_bowel_cm: *resected
    derive: *within_follow_up

  events:
    id: id
    label: Adverse events
    access: closed
    columns:
      date: {type: date, label: Onset}
      category:
        type: category
        label: Class
        levels: {Surgery: Complications of surgery, Late: Late complications, Anaesthesia: Complications of anaesthesia}
      term: {type: category, label: Event}
      grade: {type: category, label: Grade (Clavien-Dindo), levels: {1: I, 2: II, 3: III, 4: IV, 5: V}}
      serious: {type: boolean, label: Serious}
      expected: {type: boolean, label: Expected}
    derive:
      of_surgery: {sql: category = 'Complications of surgery', type: boolean, label: Complications of surgery}

  # Having another operation than the one allocated is not logged here, because it would reveal the arm.
  deviations:
    id: id
    label: Protocol deviations
    columns:
      importance: {type: category, label: Importance, levels: [Major, Minor]}
      nature:
        type: category
        label: Type
        levels:
          consent: Consent form incomplete
          window: Assessment outside its window
          diary: Diary started late
          tattoo: Tattoo not placed

design:
  site: centre
  factors:
    anastomosis: {allocated: anastomosis, received: anastomosis_done, label: Anastomosis}
    mesentery: {allocated: mesentery, received: mesentery_done, label: Mesenteric resection}

populations:
  itt: {label: Intention to treat}
  per_protocol: {label: Per protocol, where: adherent and root_clear}

models:
  adjusted: &adjusted
    label: Adjusted
    covariates: [smoker, past_surgery, mdai, margin, behaviour]
    random: [centre, surgeon]
    hr: [weibull]
    or: [logistic]
    rd: [logistic]
  repeated: {<<: *adjusted, random: [centre]}

overview:
  primary: primary
  outcomes:
    - {output: complications, label: Any complication, benefit: lower}
    - {output: serious_events, benefit: lower}
  serious:
    - {output: leaks, outcome: dead}
    - {output: leaks, outcome: leak}
    - serious_events

sections:
  - title: Progress
    open: true
    outputs:
      - id: recruitment
        kind: recruitment
        sap_section: "2.3"
        date: randomised
        target: 308
        start: 2022-05-01
        monthly: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
        forecast: true
      - id: flow
        kind: consort
        sap_section: "4.2"
        by_margin: true
        steps:
          - {id: screened, label: Assessed for eligibility, table: screening}
          - {id: eligible, label: Eligible, table: screening, where: ineligible is null, reasons: ineligible}
          - {id: agreed, label: Agreed to take part, table: screening, where: declined is null, reasons: declined}
          - {id: randomised, label: Randomised, split: true}
          - id: seen
            label: Seen at 12 months
            where: visit_12 is not null
            reasons: why_not_seen
            ongoing: not withdrew and cutoff <= month_15
            left_label: Not seen
            ongoing_label: Window not yet closed
            counts:
              - {id: withdrew_later, label: Withdrew later, where: withdrew}
      - id: completeness
        kind: forms
        title: Forms due and received
        prespecified: false
        forms:
          - id: baseline
            label: Baseline questionnaires
            received: exists (select 1 from baseline b where b.id = participants.id)
          - {id: surgery, label: Surgery, received: operated is not null}
          - id: week_6
            label: Six-week visit
            due: randomised + 56 <= least(cutoff, withdrawn)
            received: exists (select 1 from visits v where v.id = participants.id and v.visit = '6 weeks')
          - id: month_12
            <<: &due_at_12_months {due: "month_15 <= least(cutoff, withdrawn)"}
            label: 12-month visit
            received: visit_12 is not null
          - id: endoscopy
            <<: *due_at_12_months
            label: 12-month endoscopy
            received: exists (select 1 from visits v where v.id = participants.id and v.endoscopy)
        notes: [A visit is due once its window has closed.]
      - id: withdrawals
        kind: summary
        title: Withdrawal from follow-up
        sap_section: "4.3"
        variables:
          - withdrew
          - {label: Among those who withdrew, where: withdrew, variables: [withdrew_when, withdrawal_reason]}
      - id: deviators
        kind: summary
        title: Participants with protocol deviations
        sap_section: "3.2"
        variables: [major_deviation, minor_deviation]
      - id: deviation_types
        kind: summary
        title: Protocol deviations, by type
        sap_section: "3.2"
        table: deviations
        variables: [importance, nature]

  - title: Primary outcome
    outputs:
      - id: primary
        <<: &time_to_event {kind: survival, population: itt, models: [adjusted], display: incidence, plotted_to: 36}
        title: Time to endoscopic recurrence
        sap_section: 5.2, 5.2.1
        event: er
        time: er_months
        at: [15]
        restricted_to: 18
        pairwise: if-interaction
        diagnostics: true
        notes:
          - Recurrence is dated by the first endoscopy with a Rutgeerts score of i2 or more. Anyone who has had no
            endoscopy is censored on the day after randomisation, so recent recruits add nothing yet.
          - Most endoscopies are near 12 months, so recurrences cluster there. Expect the Weibull curves to be smoother
            than those observed.
      - id: interim
        kind: interim
        title: Strength of the evidence so far
        sap_section: "2.6"
        prespecified: false
        of: {output: primary, model: adjusted, measure: hr}
        benefit: lower
        planned: 112
        spending: none
        target_effect: 0.528
        notes: ["The trial has no stopping rule, not even three standard errors. This is for information only."]
      - id: estimand
        kind: estimand
        sap_section: "5.2"
        open: true
        patients: Adults whose primary or recurrent Crohn's disease is treated by ileocaecal resection.
        treatments: Kono-S against standard anastomosis, and extended against close resection of the mesentery, each
          with usual care and any later treatment.
        outcome: Time from randomisation to endoscopic recurrence.
        summary: A hazard ratio for each of the two comparisons.
        intercurrent_events:
          The operation is stopped, changed or not done: Treatment policy
          Other medication or treatment: Treatment policy
          Death: While alive, with censoring at death

  - title: Safety
    outputs:
      - id: leaks
        kind: summary
        title: Anastomotic leaks and deaths
        sap_section: 5.1.2
        population: itt
        variables: [leak, dead]
        notes: [The outcome is missing for those with no leak who have been followed for less than six weeks.]
      - id: serious_events
        <<: &adverse {kind: adverse_events, sap_section: "5.8", population: itt, table: events, terms: [category, term]}
        title: Serious adverse events
        label: Any serious event
        where: serious
        exposure: person_years
        overview: [{label: Unexpected, where: not expected}]
      - id: adverse_events
        <<: *adverse
        title: Adverse events
        overview: [serious, {label: Unexpected, where: not expected}]
        notes: [Only events related to the surgery or its anaesthetic are recorded.]
      - id: complications
        <<: *adverse
        title: Complications of surgery, by worst Clavien-Dindo grade
        sap_section: 5.1.2
        label: Any complication of surgery
        where: of_surgery
        terms: [term]
        worst: grade
      - id: serious_listing
        kind: listing
        title: Each serious adverse event
        prespecified: false
        table: events
        where: serious
        columns: [centre, randomised, date, term, grade, expected]
        sort: [{column: date, descending: true}]
      - id: during_surgery
        kind: summary
        title: Complications during surgery
        sap_section: "4.5"
        variables: [any_complication, infarction, embolism, transfusion, instability, other_complication]

  - title: Sensitivity and subgroup analyses of the primary outcome
    outputs:
      - id: sensitivity
        kind: forest
        title: The primary analysis and its sensitivity analyses
        sap_section: 5.3, 5.5
        measure: hr
        benefit: lower
        of: [primary, with_surgery, per_protocol, worst_case, best_case]
      - id: with_surgery
        <<: &as_primary {<<: *time_to_event, event: er, time: er_months, pairwise_as: primary, plot: false}
        title: Counting surgical recurrence from six months
        sap_section: 5.1.1, 5.3
        event: either
        time: either_months
      - {<<: *as_primary, id: per_protocol, title: Per protocol, sap_section: "5.3", population: per_protocol}
      - id: worst_case
        <<: *as_primary
        title: Worst case for missing endoscopies
        sap_section: "5.5"
        event: worst
        time: worst_months
        notes:
          - Among those with no recurrence recorded, an endoscopy with no score counts as one. So does having had no
            endoscopy from 6 to 15 months and no clear one since, which is dated at 12 months.
      - id: best_case
        <<: *as_primary
        title: Best case for missing endoscopies
        sap_section: "5.5"
        time: best_months
        notes: [Those censored early are taken to be free of recurrence until follow-up was due to end, or death.]
      - {<<: *as_primary, id: accelerated, title: Accelerated failure time model, sap_section: "5.2", measures: [tr]}
      - id: subgroups
        <<: *as_primary
        title: Subgroups
        sap_section: "5.4"
        p_values: false
        subgroups: [
          smoking, family, penetrating, recurrent, perianal, margin, granulomas, extensive, mdai, past_surgery,
          location, upper_gi, behaviour]
      # Apart from the rest, because the technique is sealed.
      - id: by_technique
        <<: *as_primary
        title: Subgroups by anastomotic technique
        sap_section: "5.4"
        p_values: false
        subgroups: [technique]
        notes: [The technique is chosen after randomisation and depends on it, so these are not randomised comparisons.]

  - title: Secondary outcomes
    outputs:
      - id: severe
        <<: &secondary {<<: *time_to_event, sap_section: 5.6.1, restricted_to: 18, pairwise_as: primary}
        title: Time to severe endoscopic recurrence
        event: severe
        time: severe_months
      - id: symptomatic
        <<: *secondary
        title: Time to symptomatic recurrence
        event: symptomatic
        time: symptomatic_months
        notes:
          - &reversed As the SAP is written, an IBD-Control-8 score above 13 counts as symptomatic recurrence. High
            scores mean good control, so the rule looks reversed, and this outcome counts many who are well.
      - id: symptomatic_reversed
        <<: *as_primary
        title: Time to symptomatic recurrence, with IBD-Control-8 below 13
        prespecified: false
        event: poor_control
        time: poor_control_months
      - {<<: *secondary, id: surgical, title: Time to surgical recurrence, event: surgical, time: surgical_months}
      - id: recurrence_one_year
        <<: &yes_or_no {kind: binary, sap_section: 5.6.2, population: itt, models: [adjusted], measures: [or, rd]}
        title: Recurrence within one year (up to 15 months)
        outcomes: [er_year, severe_year, symptomatic_year, surgical_year]
        notes:
          - *reversed
          - &immature A recurrence counts at once, but freedom from it only after enough follow-up. Until the study
            ends, these percentages overstate the risk.
      - id: recurrence_ever
        <<: *yes_or_no
        title: Recurrence at any time
        outcomes: [er_ever, severe_ever, symptomatic_ever, surgical_ever]
        notes: [*reversed]
      - id: components
        kind: summary
        title: Components of symptomatic recurrence, from the notes
        sap_section: 5.6.2
        variables: [confirmed_year, confirmed_ever, escalated_year, escalated_ever]
        notes: [*immature]
      - id: component_scores
        kind: summary
        title: Components of symptomatic recurrence, from the questionnaires
        sap_section: 5.6.2
        table: questionnaires
        by: visit
        variables: [control_over_13, cdai_over_220]
        notes: [*reversed]
      - id: scores
        kind: repeated
        title: Disease activity, disease control and quality of life
        sap_section: 5.6.3
        population: itt
        table: questionnaires
        visit: visit
        outcomes: [cdai, control, eq5d, health_vas]
        models: [repeated]
        notes: [&invented "The EQ-5D-5L index comes from a simulated table of values, not the published mapping."]
      - id: logistic_checks
        <<: *yes_or_no
        title: Checks of the logistic model for endoscopic recurrence in one year
        sap_section: 5.6.4
        outcomes: [er_year]
        measures: [or]
        diagnostics: true

  - title: Participants
    open: true
    outputs:
      - id: baseline
        <<: &described {kind: summary, sap_section: "4.4"}
        title: Demography and smoking
        variables:
          - age
          - sex
          - ethnicity
          - smoking
          - {label: Products used by current smokers, where: smoker, ticks: [cigarettes, cigars, tobacco, vapes]}
          - {column: stopped, where: smoking = 'Previous', label: When previous smokers stopped}
      - id: history
        <<: *described
        title: Medical and surgical history
        variables:
          - onset_age
          - duration
          - location
          - upper_gi
          - behaviour
          - perianal
          - affected_cm
          - family_history
          - {label: Disease in the family, where: family_history, ticks: [family_colitis, family_crohns]}
          - abscess_drained
          - een
          - {label: Among those who had EEN, where: een, variables: [een_weeks, een_ended]}
          - {label: Previous biologics, ticks: [adalimumab, infliximab, ustekinumab, vedolizumab, other_biologic]}
          - label: Previous immunosuppressants
            ticks: [azathioprine, ciclosporin, mercaptopurine, methotrexate, mycophenolate, other_immunosuppressant]
          - past_surgery
          - label: Previous operations
            ticks: [past_strictureplasty, past_small_bowel, past_ileocolic, past_colonic, past_other]
          - mdai
          - must
      - id: baseline_scores
        <<: *described
        title: Scores at baseline
        table: baseline
        variables: [cdai, control, control_vas, eq5d, health_vas]
        notes: [*invented]
      - id: laboratory
        <<: *described
        title: Laboratory tests at baseline
        variables: [
          albumin, albumin_out, albumin_sig, crp, crp_out, crp_sig, haemoglobin, haemoglobin_out, haemoglobin_sig,
          white_cells, white_cells_out, white_cells_sig]

  - title: Surgery
    outputs:
      - id: operation
        <<: &surgery {kind: summary, sap_section: "4.5"}
        title: The operation and its findings
        open: true
        variables:
          - days_to_surgery
          - procedure
          - asa
          - root_clear
          - antibiotics
          - prednisolone
          - {column: prednisolone_mg, where: prednisolone, label: "Dose, if taking prednisolone (mg)"}
          - approach
          - any_finding
          - label: Findings
            ticks: [
              found_inflamed, found_stricture, found_penetrating, extra_stricture, dilatation, skip_lesions,
              perforation, contamination, abscess, other_finding]
          - {column: stricture_cm, where: found_stricture, label: "Length of stricture, if any (cm)"}
          - {column: extra_stricture_cm, where: extra_stricture, label: "Length of further stricture, if any (cm)"}
          - {column: fistula, where: found_penetrating, label: "Fistula, in penetrating disease"}
          - label: Organs that a fistula involves
            where: fistula
            ticks: [to_bladder, to_colon, to_small_bowel, to_duodenum, to_uterus, to_vagina]
      - {<<: *surgery, id: surgeons, title: Surgeons per centre, open: true, table: centres, variables: [operating]}
      - {<<: *surgery, id: caseload, title: Operations per surgeon, open: true, table: surgeons, variables: [operations]}
      - id: resection
        <<: *surgery
        title: Resection and histology
        variables:
          - {column: converted, where: approach <> 'Open', label: Keyhole operations converted to open}
          - extraction
          - {label: Further procedures, ticks: [strictureplasty, adhesiolysis, extra_resection, nothing_further]}
          - small_bowel_cm
          - {column: colon_cm, where: not recurrent, label: "Colon resected, in primary disease (cm)"}
          - {column: neocolon_cm, where: recurrent, label: "Colon resected, in recurrent disease (cm)"}
          - margin
          - granulomas
      - id: adherence
        kind: summary
        title: Adherence and the operation performed
        sap_section: 3.2, 4.5
        variables:
          - adherent
          - operation_done
          - {column: configuration, where: anastomosis_done = 'Standard', label: Configuration of standard anastomoses}
          - intracorporeal
          - technique
          - completed
          - {column: not_completed, where: not completed, label: "Reason, if not completed"}
      - id: analysed
        kind: consort
        title: From randomisation to analysis
        sap_section: 3.3, 4.2
        by_site: false
        steps:
          - id: itt
            label: Randomised, and analysed by intention to treat
            counts:
              - {id: unscoped, label: "No endoscopy, so censored at one day", where: not scoped}
              - {id: withdrew, label: Withdrew, where: withdrew, reasons: withdrew_when}
              - {id: died, label: Died, where: dead}
          - {id: adherent, label: Had the allocated operation, where: adherent, left_label: Had another operation}
          - {id: per_protocol, label: Analysed per protocol, where: root_clear, left_label: Found to be ineligible}
      - id: further_surgery
        <<: *surgery
        title: Further operations
        table: reoperations
        variables: [same_site, confirmed, approach, small_bowel_cm]

  - title: The analysis plan
    open: true
    outputs:
      - id: rulings
        kind: deviations
        deviations:
          - sap_section: "5.1"
            planned: Rutgeerts scores of "2i2" and "2i3".
            done: At least i2, and at least i3.
            reason: These are scanning errors in our copy.
          - sap_section: 5.1.1
            planned: Follow-up lasts at most three years in one place, and 42 months in another.
            done: 42 months, the end of the study or the data cut-off, whichever is first.
            reason: The rule for censoring says 42 months.
          - sap_section: 5.1.2
            planned: IBD-Control above 13 is symptomatic recurrence.
            done: As written, with a note. A further analysis takes scores below 13.
            reason: High scores mean good control, so the rule looks reversed.
          - sap_section: 5.1.2
            planned: The EQ-5D-5L index comes from the mapping that NICE recommends.
            done: A simulated table of values.
            reason: The mapping belongs to a third party.
          - sap_section: "5.4"
            planned: Fifteen subgroups, with one level of family history for each person.
            done: Fourteen. A family history of both diseases counts as Crohn's disease.
            reason: Perianal disease is listed twice, and the two histories can coincide.
          - sap_section: "5.5"
            planned: In the worst case, a missed endoscopy is a recurrence at 12 months.
            done: Only once the window has closed, and not for those who died before 12 months.
            reason: The estimand is recurrence while alive.
          - sap_section: 5.6.1
            planned: Mean survival times.
            done: Means restricted to 18 months.
            reason: Censoring leaves the whole mean unknown.
          - sap_section: 5.6.2
            planned: Surgical recurrence is missing after withdrawal in the table, and after any censoring in the text.
            done: Missing after withdrawal or death, and for one year, if 15 months have not passed and the study goes on.
            reason: Recent recruits would otherwise count as free of recurrence.
          - sap_section: 5.6.4
            planned: Checks of a Poisson model for episodes of hypoglycaemia.
            done: Left out.
            reason: The trial does not record hypoglycaemia.
          - sap_section: 5.6.4
            planned: Local mean deviance, empirical probability and partial residual plots for logistic models.
            done: Plots of residuals, influence and calibration, for endoscopic recurrence in one year.
            reason: The software lacks the first two, and no covariate is continuous.
