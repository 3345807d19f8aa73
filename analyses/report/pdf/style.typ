// The colours and small print that the pages and the tables share.

#let ink = rgb("#1c2530")
#let muted = rgb("#4a586b")
#let faint = rgb("#d5dae1")
#let amber = rgb("#7a4b00")
#let blue = rgb("#0b5394")

#let linked(anchor, body) = if anchor == none { body } else {
  let (name, number) = anchor
  if number == "" or (type(body) == str and body.ends-with(" " + number + ".")) {
    link(label(name), text(fill: blue, body))
  } else {
    link(label(name), [#body #text(fill: blue, size: 0.9em, weight: "regular", "§" + number)])
  }
}

#let titled(title) = text(size: 10pt, weight: "semibold", title)

#let letter(mark) = super(typographic: false, size: 0.75em, mark)

// What goes under a table or figure.
#let small-print(part) = {
  let lines = part.footnotes + part.at("notes", default: ()).map(((mark, note)) => letter(mark) + " " + note)
  if "pointer" in part { lines.push(linked(part.pointer.link, part.pointer.text)) }
  if lines.len() == 0 { return }
  set text(size: 8pt, fill: muted)
  set par(leading: 0.5em, spacing: 0.6em)
  block(above: 0pt, inset: (top: 6pt), width: 100%, lines.map(par).join())
}
