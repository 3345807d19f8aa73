// The colours and small print that the pages and the tables share.

#let ink = rgb("#1c2530")
#let muted = rgb("#4a586b")
#let faint = rgb("#d5dae1")
#let amber = rgb("#7a4b00")
#let blue = rgb("#0b5394")

#let linked(anchor, body) = if anchor == none { body } else { link(label(anchor), text(fill: blue, body)) }

#let caption(title) = if title != "" {
  block(sticky: true, below: 6pt, text(size: 10pt, weight: "semibold", title))
}

#let small-print(lines) = if lines.len() > 0 {
  set text(size: 8pt, fill: muted)
  set par(leading: 0.5em, spacing: 0.6em)
  block(above: 6pt, width: 100%, lines.map(par).join())
}
