# The SQL functions that every plan can call. Each is missing if an input that it needs is.

# Crohn's Disease Activity Index (Best et al., 1976). The first three are totals over seven days.
cdai:
  arguments: [stools, pain, wellbeing, complications, antidiarrhoeal, mass, haematocrit, male, weight, standard_weight]
  sql: >
    2 * stools + 5 * pain + 7 * wellbeing + 20 * complications + 30 * antidiarrhoeal::integer
    + case lower(mass::varchar) when 'none' then 0 when 'questionable' then 20 when 'definite' then 50
        else if(mass is null, null, error('cdai() takes a mass of None, Questionable or Definite')) end
    + 6 * (42 + 5 * male::integer - haematocrit)
    + if(weight > 1.1 * standard_weight, -10, 100 * (standard_weight - weight) / standard_weight)

# IBD-Control-8 (Bodger et al., 2014), from items that are already scored 0 (least favourable), 1 or 2.
ibd_control_8:
  arguments: [q1a, q1b, q3a, q3b, q3c, q3d, q3e, q3f]
  sql: >
    if(list_has_all([0, 1, 2], [q1a, q1b, q3a, q3b, q3c, q3d, q3e, q3f]),
       q1a + q1b + q3a + q3b + q3c + q3d + q3e + q3f, error('ibd_control_8() takes items scored 0, 1 or 2'))

# A scale's total, with each missing item taken as the mean of the others. Not rounded.
prorated:
  arguments: [items, most_missing]
  sql: if(len(items) - list_count(items) <= most_missing, list_sum(items) * len(items) / list_count(items), null)

# An aggregate over a chart's rows: the highest centile whose threshold the value reaches, or 0 if it reaches none.
# A value exactly on a threshold goes to the band nearer the median, so that 10 to 90 includes both ends.
centile_band:
  arguments: [measured, centile, threshold]
  sql: >
    max(case when measured > threshold or (measured = threshold and centile <= 50) then centile
             when measured <= threshold then 0 end)
