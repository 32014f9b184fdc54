{# The page and the functions that set each piece. It expects `look`, `logo`, `title` and `running` (the head's right, or empty for the chapter). #}
#set document(title: {{ title | literal }}, date: none)
#let grey = luma(90)
#let short(words) = if words.clusters().len() > 52 {
  words.clusters().slice(0, 51).join().replace(regex("[\\s,;:]+\\S{0,15}$"), "") + " …"
} else { words }
#let running-head(left-side, right-side) = block(width: 100%, inset: (bottom: 4pt), stroke: (bottom: 0.4pt + grey),
  text(9pt, fill: grey, grid(columns: (1fr, auto), column-gutter: 1em, left-side, right-side)))
#let chapter-here() = {
  let begun = query(<chapter>).filter(it => {
    let at = it.location().position()
    at.page < here().page() or (at.page == here().page() and at.y < 100pt)
  })
  if begun.len() > 0 { begun.last().value }
}
#set page(
  paper: {{ ("us-letter" if look.paper == "letter" else "a4") | literal }},
  margin: (x: {{ 71 if look.paper == "letter" else 62.6 }}pt, top: 66pt, bottom: 60pt),
  header: context if here().page() > 1 {
    running-head(short({{ title | replace("\n", " ") | literal }}),
      {% if running %}short({{ running | replace("\n", " ") | literal }}){% else %}chapter-here(){% endif %})
  },
  footer: context align(center, text(9pt, fill: grey, counter(page).display())),
)
#let maths = "New Computer Modern Math"
#let fonts = ((name: maths, covers: regex("[·←-↙↺↻]")), "New Computer Modern", maths)
#set text(font: fonts, size: 10.5pt, lang: "en", hyphenate: false)
#show math.equation: set text(font: maths, weight: 400)
#set par(leading: 0.6em, spacing: 0.85em, linebreaks: "simple")
#set block(spacing: 0.85em)
#show heading: set text(size: 10.5pt)
#show heading: set block(above: 0pt, below: 0pt)

#let letterhead(words, logo) = block(width: 100%, below: 16pt, inset: (bottom: 6pt), stroke: (bottom: 0.4pt + grey),
  grid(columns: (1fr, auto), column-gutter: 1em, align: bottom, text(fill: grey, words),
    if logo != none { box(height: 32pt, width: 130pt, align(right + bottom, image(logo, height: 32pt, fit: "contain"))) }))
#let title-block(words, under) = block(below: 14pt, sticky: true, {
  text(17pt, weight: "bold", words)
  if under != [] { block(above: 9pt, text(fill: grey, style: "italic", under)) }
})
#let chapter(level, words) = block(above: 24pt, below: 11pt, width: 100%, sticky: true, inset: (bottom: 6pt),
  stroke: (bottom: 0.6pt), [#metadata(words)<chapter>] + heading(level: level, text(14pt, words)))
#let section(level, number, words) = block(above: 19pt, below: 10pt, sticky: true,
  heading(level: level, text(11.5pt, if number == none { words } else [#number#" "#h(0.5em)#words])))
#let subheading(words) = block(above: 12pt, below: 8pt, sticky: true, strong(words))
#let whole(body) = block(width: 100%, above: 19pt, breakable: false, body)
#let paragraph(sticky, words, short: false) = block(sticky: sticky, breakable: not short, above: 1.05em, below: 1em, par(words))

// Lines come already broken. Should one still be too long, Typst breaks it again at an operator.
#let shown(lead, lead-width, label, size, tall, ..lines) = {
  let lines = lines.pos()
  let (within, between) = if tall { (0.55em, 0.9em) } else { (0.7em, if lines.len() > 1 { 1em } else { 0.85em }) }
  if lead != [] and lead-width == 0em { block(inset: (left: 1.5em), sticky: true, lead) }
  for (i, (sticky, line)) in lines.enumerate() {
    let last = i + 1 == lines.len()
    block(width: 100%, inset: (left: 1.5em), breakable: false, sticky: sticky,
      above: if i == 0 { between } else { within }, below: if last { between } else { within }, {
      set text(top-edge: "bounds", bottom-edge: "bounds") if tall
      if lead-width > 0em { box(width: lead-width, if i == 0 { box(width: lead-width + 3em, lead) }) }
      if size == 1 { line } else { text(size * 1em, line) }
      if last and label != "" { h(1fr); "(" + label + ")" }
    })
  }
}

// The brackets are the strokes of two narrow columns, so that labels can stand outside them without any measuring.
#let matrix(rows, row-labels, column-labels, row-rules, column-rules, opens, closes, note, wraps) = {
  let (m, n) = (rows.len(), rows.first().len())
  let (x0, y0) = (int(row-labels.len() > 0), int(column-labels.len() > 0) + int(note != ""))
  let small(label) = text(0.8em, fill: grey, label)
  let cells = ()
  if note != "" { cells.push(grid.cell(colspan: x0 + n + 2, align: left, box(width: 0pt, box(width: 30em, small(emph(note)))))) }
  if column-labels.len() > 0 { cells += ([],) * (x0 + 1) + range(n).map(j => small(column-labels.at(j, default: []))) + ([],) }
  for (i, entries) in rows.enumerate() {
    if x0 > 0 { cells.push(small(row-labels.at(i, default: []))) }
    cells += ([],) + entries + ([],)
  }
  let bracket(x, serif) = (grid.vline(x: x, start: y0, stroke: 0.6pt),) + (y0, y0 + m).map(y =>
    grid.hline(y: y, start: serif, end: serif + 1, stroke: 0.6pt))
  let dashed = (thickness: 0.4pt, dash: "densely-dashed")
  box(inset: (x: 0.15em, y: 0.25em), baseline: 0.7em * m, {
    set text(font: fonts.slice(1))
    grid(columns: (auto,) * x0 + (0.3em,) + (auto,) * n + (0.3em,), rows: if wraps { auto } else { 1.4em }, row-gutter: if wraps { 0.8em } else { () },
      align: (right + horizon,) * x0 + (center + horizon,) * (n + 2),
      inset: ((right: 0.5em),) * x0 + (0pt,) + range(n).map(j =>
        (left: if j == 0 { 0.15em } else { 0.45em }, right: if j + 1 == n { 0.15em } else { 0.45em })) + (0pt,),
      ..if opens { bracket(x0, x0) }, ..if closes { bracket(x0 + n + 2, x0 + n + 1) },
      ..row-rules.map(i => grid.hline(y: y0 + i, start: x0 + 1, end: x0 + n + 1, stroke: dashed)),
      ..column-rules.map(j => grid.vline(x: x0 + 1 + j, start: y0, stroke: dashed)), ..cells)
  })
}

#let caption(words) = text(9.5pt, words)
#let heavy(words) = { show math.equation: math.bold; strong(words) }
#let padded(before, after, words) = box(h(before * 1em) + words + h(after * 1em))
#let rule(weight, ..where) = table.hline(stroke: weight * 1pt, ..where)
#let spanning(count, words) = table.cell(colspan: count, align: center, inset: (x: 0.3em, y: 0.42em),
  { words; place(bottom, dy: 0.42em, line(length: 100%, stroke: 0.3pt)) })
// The cell of a last, empty column that keeps the first rows of a long table on one page, and likewise the last.
#let binding(above, left, rows: 3) = {
  if above == 0 or left == rows { (table.cell(rowspan: rows, breakable: false, inset: 0pt)[],) }
  else if above >= rows and left > rows { ([],) } else { () }
}
#let tabular(words, short, size, gap, ..cells) = block(width: 100%, above: 1.2em, below: 1.3em, breakable: not short, {
  set align(center)
  if words != [] { block(sticky: true, below: 0.7em, caption(words)) }
  set text(size * 1em)
  table(stroke: none, inset: (x: gap / 2, y: 0.42em), ..cells)
})
// `paged` may let the lines after the next block go before it.
#let floating = [#metadata((height: 0pt, least: 1))<give>]
// `paged` may shrink the drawing, of this `height`, to the `least` share of its size.
#let picture(drawing, words, height: 0pt, least: 1, sticky: false) = {
  [#metadata((height: height, least: least))<give>]
  block(width: 100%, above: 1em, below: 1.1em, breakable: false, sticky: sticky, {
    set align(center)
    drawing
    if words != [] { block(above: 0.6em, caption(words)) }
  })
}
#let answers(columns, short, sticky: false, ..rows) = block(width: 100%, inset: (x: 1em, y: 0.6em), stroke: 0.7pt,
  breakable: not short, sticky: sticky and short,
  for row in rows.pos() {
    set par(leading: 0.15em)
    block(inset: (y: 0.42em), spacing: 0pt, row.map(it => box(width: 99.9% / columns, it)).join())
  })
{% include "typst/paging.typ" %}
