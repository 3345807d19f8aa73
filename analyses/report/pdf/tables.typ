// A table, as `tables.py` describes it.

#import "style.typ": *
#import "forest.typ"

#let heading-rows(piece) = {
  let beside = if piece.plot == none { () } else { (table.cell(colspan: 2)[],) }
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
  if cell.previous != none { linebreak() + text(size: 0.85em, weight: "regular", fill: muted, cell.previous) }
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
    (table.cell(inset: 0pt, stroke: (right: 0.5pt + muted), drawn), [])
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
  let columns = piece.widths.map(width => width * 1pt) + if plotted { forest.widths(piece.plot) }
  let rule = table.hline(stroke: 0.7pt + ink)
  // The title repeats with the headings, since one output often has a table for each comparison or variable.
  let title = if piece.title == "" { () } else {
    (table.cell(colspan: columns.len(), inset: (x: 0pt, top: 0pt, bottom: 6pt), titled(piece.title)),)
  }
  let headings = if piece.headed { (..heading-rows(piece), table.hline(stroke: 0.5pt + ink)) } else { () }
  let above = title.len() + int(piece.headed) + int(piece.spans.len() > 0)
  // As a footer, the axis is under every page of a forest plot.
  let footer = if plotted {
    let axis = table.cell(colspan: 2, inset: 0pt, forest.axis(piece.plot))
    table.footer(rule, table.cell(colspan: piece.widths.len())[], axis)
  } else { rule }
  let sides = piece.columns.map(column => if column.words { left } else { right })
  table(
    columns: columns,
    align: (x, _) => sides.at(x, default: left) + if plotted { horizon } else { top },
    inset: (x: piece.padding * 1pt, y: 0.42em),
    stroke: (_, y) => if y > above and not plotted { (top: 0.25pt + faint) },
    if above > 0 { table.header(..title, rule, ..headings) } else { rule },
    ..rows(piece),
    footer,
  )
}

// Moves to the next page unless there is room for the headings and a few rows.
#let room-to-start = block(height: 110pt, spacing: 0pt, breakable: false) + v(-110pt)

#let tabulate(piece) = context {
  let whole = block(spacing: 0pt, grid-of(piece)) + small-print(piece)
  let width = (piece.widths.sum() + if piece.plot == none { 0 } else { piece.plot.width }) * 1pt
  let most = if piece.plot == none { 310pt } else { 400pt }
  // A short table is kept on one page with its notes. Measuring a long one would only cost time.
  let long = piece.lines.len() > 30 or measure(whole, width: width).height > most
  block(spacing: 14pt, width: 100%, breakable: long, if long { room-to-start } + whole)
}
