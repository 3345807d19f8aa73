// The last column of a forest plot. Places on its scale run from 0 to 1.

#import "style.typ": *

#let gutter = 12pt
#let across(plot, at) = gutter + at * (plot.width * 1pt - 2 * gutter)

// The plot takes two columns, so that the border between them is the line of no effect however a row wraps.
#let widths(plot) = (across(plot, plot.null), plot.width * 1pt - across(plot, plot.null))

#let whisker(plot, found, strong) = if found != none {
  let shape(at, ..corners) = place(dx: across(plot, at), polygon(
    fill: ink,
    ..corners.pos().map(corner => corner.map(length => length * 1pt)),
  ))
  block(width: 100%, height: 0pt, {
    set align(top + left)
    place(line(start: (across(plot, found.start), 0pt), end: (across(plot, found.end), 0pt), stroke: 0.8pt + ink))
    if found.left_arrow { shape(0, (-1, 0), (4, -2.5), (4, 2.5)) }
    if found.right_arrow { shape(1, (1, 0), (-4, -2.5), (-4, 2.5)) }
    if found.value != none and strong { shape(found.value, (-4, 0), (0, -4), (4, 0), (0, 4)) }
    if found.value != none and not strong { shape(found.value, (-2.3, -2.3), (2.3, -2.3), (2.3, 2.3), (-2.3, 2.3)) }
  })
}

#let axis(plot) = {
  set text(size: 7.5pt)
  set align(center + top)
  set block(spacing: 3pt)
  set par(spacing: 3pt, leading: 0.35em)
  block(width: 100%, height: 12pt, for (at, label) in plot.ticks {
    place(left, dx: across(plot, at), line(angle: 90deg, length: 3pt, stroke: 0.5pt + ink))
    place(left, dx: across(plot, at) - 20pt, dy: 5pt, box(width: 40pt, align(center, label)))
  })
  block(plot.title)
  if plot.favours.len() > 0 {
    set text(fill: muted)
    grid(
      columns: (across(plot, plot.null), 1fr),
      align: (right, left),
      inset: (x: 3pt, top: 1pt),
      "←\u{a0}" + plot.favours.at(0), plot.favours.at(1) + "\u{a0}→",
    )
  }
}
