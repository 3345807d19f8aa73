// The pages of a report, as `content.py` describes it. Its strings are only ever shown, never evaluated.

#import "style.typ": *
#import "tables.typ": tabulate

#let report = json(bytes(sys.inputs.report))
#let mark = report.mark
#let accent = rgb(mark.colour)
#let badge(size) = box(
  fill: accent,
  inset: (x: 0.6em, y: 0.4em),
  text(size: size, fill: white, weight: "bold", mark.label),
)

// Names the output that a page carries on with, so that no page of a long table is without its title.
#let continued = context {
  let started = query(selector(<start>).before(here()))
  let ends = query(<end>)
  if started.len() > 0 and ends.at(started.len() - 1).location().page() >= here().page() {
    started.last().value + " (continued)"
  }
}

#let shortened(words, most) = {
  let letters = words.clusters()
  if letters.len() > most { letters.slice(0, most).join().trim() + "…" } else { words }
}

// No date, so that the same results give the same bytes.
#set document(title: mark.word + " report: " + report.title, date: none)
#set text(
  font: ("Libertinus Serif", "DejaVu Sans"),
  size: 10pt,
  fill: ink,
  lang: "en",
  region: "GB",
  hyphenate: false,
  ligatures: false,
  number-type: "lining",
  number-width: "tabular",
)
#set par(leading: 0.55em, spacing: 0.85em)
#set page(
  paper: "a4",
  margin: (x: report.margin * 1pt, top: 62pt, bottom: 56pt),
  header: text(size: 8pt, fill: muted, grid(
    columns: (auto, 1fr),
    align: (left + horizon, right + horizon),
    column-gutter: 12pt,
    grid(columns: 2, column-gutter: 6pt, badge(8pt), text(fill: accent, mark.notice)), continued,
  )),
  footer: text(size: 8pt, fill: muted, grid(
    columns: (1fr, auto),
    column-gutter: 12pt,
    (shortened(report.title, 64), report.footer).filter(part => part != "").join(" · "),
    context [Page #counter(page).display() of #counter(page).final().first()],
  )),
  foreground: if mark.watermark != "" {
    rotate(-35deg, text(size: 64pt, weight: "bold", fill: accent.transparentize(87%), mark.watermark))
  },
)

// A word too long for its column, such as a fingerprint, may break anywhere.
#show regex("[^\s]{28,}"): word => word.text.clusters().map(box).join()

#show heading.where(level: 1): set text(size: 15pt, weight: "semibold")
#show heading.where(level: 1): set block(above: 24pt, below: 11pt)
#show heading.where(level: 2): set text(size: 11.5pt, weight: "semibold")
#show heading.where(level: 2): set block(above: 20pt, below: 7pt)
#show outline.entry.where(level: 1): set block(above: 1em, sticky: true)
#show outline.entry.where(level: 1): set text(weight: "semibold")
#set outline.entry(fill: text(fill: muted, weight: "regular", repeat(gap: 3pt)[.]))

#let caution(body) = block(width: 100%, fill: rgb("#fff6e5"), stroke: (left: 2pt + amber), inset: (x: 6pt, y: 4pt), body)

#let paragraph(part) = {
  let words = text(size: 9.5pt, linked(part.link, part.text))
  if part.caution { caution(words) } else { par(words) }
}

#let illustrate(part) = block(breakable: false, spacing: 12pt, width: 100%, layout(room => {
  let drawn(width) = image(bytes(part.svg), format: "svg", width: width, alt: part.description)
  let width = calc.min(part.widest * 1pt, room.width)
  let notes = small-print(part)
  // Room is left for the headings above it.
  let tallest = if page.flipped { 350pt } else { 630pt } - calc.min(measure(notes, width: room.width).height, 100pt)
  if part.title != "" { block(below: 6pt, titled(part.title)) }
  block(spacing: 0pt, width: 100%, align(center, drawn(width * calc.min(1, tallest / measure(drawn(width)).height))))
  notes
}))

#let pair(part) = block(breakable: false, spacing: 12pt, grid(
  columns: (1fr, 1fr),
  column-gutter: 12pt,
  ..part.figures.map(illustrate),
))

#let setters = (paragraph: paragraph, table: tabulate, figure: illustrate, pair: pair)
#let numbered(part) = if part.number == "" { part.title } else { part.number + "\u{2002}" + part.title }

#let open(output) = {
  let start = [#metadata(shortened(numbered(output), 60))<start>]
  [#heading(level: output.level, outlined: output.listed, bookmarked: true, numbered(output))#label(output.anchor)]
  let byline = if output.byline != "" { par(text(size: 9pt, fill: muted, output.byline)) }
  block(sticky: true, above: 0pt, below: if byline == none { 0pt } else { 9pt }, start + byline)
  for note in output.notes { block(sticky: true, text(size: 9.5pt, style: "italic", note)) }
}

#let end = [#metadata(none)<end>]
#let present(stretch) = {
  if stretch.section != none { heading(level: 1, numbered(stretch.section)) }
  if stretch.opening != none { open(stretch.opening) }
  for (place, part) in stretch.blocks.enumerate() {
    // The summary should take one page.
    let compact = stretch.opening != none and stretch.opening.level == 1
    if compact and part.type == "table" { part.size = calc.min(part.size, 8) }
    let laid = setters.at(part.type)(part)
    // A lone paragraph after the heading introduces what follows, and stays with it.
    let introduces = place == 0 and part.type == "paragraph" and stretch.blocks.at(1, default: part).type != "paragraph"
    // Outside the last block, the mark of the end could move to the next output's page.
    if stretch.closes and place + 1 == stretch.blocks.len() {
      laid = block(width: 100%, above: if part.type == "paragraph" { 0.85em } else { 14pt }, laid + end)
    }
    if introduces { block(sticky: true, width: 100%, laid) } else { laid }
  }
  if stretch.blocks.len() == 0 { block(spacing: 0pt, end) }
}

#let pages(runs) = for run in runs { page(flipped: run.landscape, run.stretches.map(present).join()) }

#page({
  v(110pt)
  block(text(size: 15pt, badge(15pt)))
  block(above: 20pt, below: 20pt, title(text(size: 24pt, weight: "semibold", report.title)))
  line(length: 100%, stroke: 1pt + accent)
  set text(size: 11pt)
  block(spacing: 16pt, grid(
    columns: (auto, 1fr),
    column-gutter: 24pt,
    row-gutter: 9pt,
    ..report.facts.map(((term, fact)) => (text(fill: muted, term), fact)).flatten(),
  ))
  line(length: 100%, stroke: 0.4pt + faint)
  if mark.watermark == "" { par(text(fill: accent, weight: "semibold", mark.notice)) }
  report.notices.map(par).join()
  if report.warnings.len() > 0 { v(8pt) + caution(text(size: 9.5pt, strong[Warnings] + list(..report.warnings))) }
})
#pages(report.front)
#page({
  set text(size: 9pt) if report.entries > 45
  set par(leading: 0.42em) if report.entries > 55
  outline(title: "Contents", depth: 2, indent: 10pt)
})
#pages(report.body)
#pages(report.appendices)
