{# A run of a book's entries, with no page numbers. Each entry must have the one heading of level 1. #}
{% include "typst/book-style.typ" %}

// A page that goes on with a solution is headed by its problem, and any other by the book.
#let heads = ({% for entry in book.entries %}{{ (entry.heading if entry.worked else book.title) | literal }}, {% endfor %})
#set page(footer: none, header: context if here().page() > {{ 1 if first and book.student else 0 }} {
  let starts = query(heading.where(level: 1)).map(it => it.location().page())
  let earlier = starts.filter(page => page < here().page()).len()
  let words = if earlier == 0 or here().page() in starts { {{ book.title | literal }} } else { heads.at(earlier - 1, default: "") }
  running-head(short(words), short({{ (book.student or look.heading or book.course or book.edition) | replace("\n", " ") | literal }}))
})
#let part(words, under) = block(above: 24pt, below: 12pt, width: 100%, sticky: true, {
  if words != [] { block(width: 100%, inset: (bottom: 6pt), stroke: (bottom: 0.8pt), text(15pt, weight: "bold", words)) }
  if under != [] { block(emph(under)) }
})
#let entry(size, words, marks, under) = block(above: 1.6 * size, below: 0.7 * size, width: 100%, sticky: true, {
  grid(columns: (1fr, auto), column-gutter: 1.5em, heading(level: 1, text(size, words)), text(fill: grey, marks))
  if under != [] { block(above: 0.6 * size, text(fill: grey, style: "italic", under)) }
})
#let boxes(..asked) = block(above: 10pt, grid(columns: (1fr, 1fr), column-gutter: 1.5em, row-gutter: 6pt,
  ..asked.pos().map(((name, words)) => grid(columns: (1fr, 7em), column-gutter: 0.6em, align: horizon,
    [#strong(name) \ #text(8pt, fill: grey, words)], rect(width: 100%, height: 2.2em, stroke: 0.6pt)))))
// A question is not parted from its figure, unless it is too long for one page.
#let kept(above, body) = block(width: 100%, above: above, layout(size =>
  block(width: 100%, breakable: measure(body, width: size.width).height > 0.85 * size.height, body)))
{% if book.entries | selectattr("worked") | list %}
#show: paged
{% endif %}

{% if first and book.student %}
#book-title()
{% endif %}
{% for entry in book.entries %}
{% if entry.own_page %}
#pagebreak(weak: true)
{% endif %}
{% if not entry.worked %}#kept({{ 26 if entry.opens else 18 }}pt)[{% endif %}

{% if entry.opens %}
#part[{% if entry.opens.title %}{{ entry.opens.title }}{% endif %}][{% if entry.opens.instructions %}{{ entry.opens.instructions }}{% endif %}]
{% endif %}
#entry({{ 14 if entry.worked else 11 }}pt, [{{ entry.heading }}], [{{ entry.marks }}], [{% if entry.byline %}{{ entry.byline }}{% endif %}])
{{ entry.body | safe }}
{% if entry.boxes %}
#boxes({% for name, words in entry.boxes %}([{{ name }}], [{{ words }}]), {% endfor %})
{% endif %}
{% if not entry.worked %}]{% endif %}

{% endfor %}
