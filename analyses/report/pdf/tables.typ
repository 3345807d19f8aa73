// A table, as `tables.py` describes it.

#import "style.typ": *
#import "forest.typ"

#let heading-rows(piece) = {
  let beside = if piece.plot == none { () } else { ([],) }
  let spans = piece.spans.map(span => table.cell(
    colspan: span.reach,
    align: center + bottom,
    inset: (bottom: 0pt),
    if span.text != "" { block(width: 100%, inset: (bottom: 3.5pt), stroke: (bottom: 0.4pt + ink), strong(span.text)) },
  ))
  let labels = piece.columns.map(column => table.cell(align: bottom + if column.words { left } else { right }, {
    if column.colour != none { box(circle(radius: 0.27em, fill: rgb(column.colour))) + "\u{a0}" }
    strong(column.label)
    if column.n != none and column.label != "" { linebreak() }
    text(fill: muted, column.n)
  }))
  if spans.len() > 0 { spans + beside }
  labels + beside
}

#let shown(cell) = if type(cell) == str { cell } else {
  cell.text
  if cell.mark != none { letter("\u{200a}" + cell.mark) }
  if cell.previous != none { linebreak() + text(size: 0.85em, weight: "regular", fill: muted, "was " + cell.previous) }
}

#let row(piece, place, line) = {
  let (stub, ..rest) = line.cells.map(shown)
  stub = linked(line.link, stub)
  if line.strong or line.leads or line.heads { stub = strong(stub) }
  if line.change != "" { stub += " " + text(size: 0.85em, weight: "bold", fill: amber, upper(line.change)) }
  let inset = (left: (piece.padding + line.indent) * 1pt)
  (table.cell(colspan: line.reach, inset: inset, breakable: line.tall, stub),)
  if line.strong { rest.map(strong) } else { rest }
  if piece.plot != none {
    let drawn = forest.whisker(piece.plot, piece.plot.whiskers.at(place), line.strong)
    (table.cell(inset: 0pt, align: horizon, fill: forest.null-line(piece.plot), drawn),)
  }
}

#let rows(piece) = for (place, line) in piece.lines.enumerate() {
  let cells = row(piece, place, line)
  // As a header of its own, a subheading is never left at the foot of a page.
  if line.heads and not line.tall { (table.header(level: 2, repeat: false, ..cells),) } else { cells }
}

#let grid-of(piece) = {
  set text(size: piece.size * 1pt)
  set par(leading: 0.42em)
  let plotted = piece.plot != none
  let rule = table.hline(stroke: 0.7pt + ink)
  let header = table.header(rule, ..heading-rows(piece), table.hline(stroke: 0.5pt + ink))
  // As a footer, the notes are never parted from the last row, and the axis is under every page of a forest plot.
  let under = table.cell.with(colspan: piece.widths.len(), inset: 0pt)
  let footer = if plotted {
    table.footer(rule, under[], table.cell(inset: 0pt, forest.axis(piece.plot)))
  } else {
    table.footer(repeat: false, rule, under(breakable: true, small-print(piece)))
  }
  let first = if piece.spans.len() > 0 { 2 } else { 1 }
  table(
    columns: (piece.widths + if plotted { (piece.plot.width,) }).map(width => width * 1pt),
    align: piece.columns.map(column => if column.words { left } else { right }),
    inset: (x: piece.padding * 1pt, y: 0.42em),
    stroke: (_, y) => if y >= first and not plotted { (top: 0.25pt + faint) },
    if piece.headed { header } else { rule },
    ..rows(piece),
    footer,
  )
}

#let tabulate(piece) = {
  let whole = caption(piece.title) + block(spacing: 0pt, grid-of(piece)) + if piece.plot != none { small-print(piece) }
  // A short table is kept on one page with its notes. Measuring a long one would only cost time.
  if piece.lines.len() > 30 { return block(spacing: 14pt, width: 100%, whole) }
  context {
    let width = (piece.widths.sum() + if piece.plot == none { 0 } else { piece.plot.width }) * 1pt
    let most = if piece.plot == none { 260pt } else { 400pt }
    block(spacing: 14pt, width: 100%, breakable: measure(whole, width: width).height > most, whole)
  }
}
