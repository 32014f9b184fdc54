{# A run of a book's entries, with no page numbers. Each entry must have the one heading of level 1. #}
{% include "typst/book-style.typ" %}

#set page(footer: none, header: {% if first and book.student %}context if here().page() > 1 { book-head }{% else %}book-head{% endif %})
#let part(words, under) = block(above: 24pt, below: 12pt, width: 100%, sticky: true, {
  if words != [] { block(width: 100%, inset: (bottom: 6pt), stroke: (bottom: 0.8pt), text(15pt, weight: "bold", words)) }
  if under != [] { block(emph(under)) }
})
#let entry(size, words, marks, under) = block(above: 1.6 * size, below: 0.7 * size, width: 100%, sticky: true, {
  grid(columns: (1fr, auto), column-gutter: 1.5em, heading(level: 1, text(size, words)), text(fill: grey, marks))
  if under != [] { block(above: 0.6 * size, text(fill: grey, style: "italic", under)) }
})

{% if first and book.student %}
#book-title()
{% endif %}
{% for entry in book.entries %}
{% if entry.own_page %}
#pagebreak(weak: true)
{% endif %}
#block(width: 100%, above: 20pt, breakable: {{ (not entry.short) | flag }})[
{% if entry.opens %}
#part[{% if entry.opens.title %}{{ entry.opens.title }}{% endif %}][{% if entry.opens.instructions %}{{ entry.opens.instructions }}{% endif %}]
{% endif %}
#entry({{ 14 if entry.worked else 11 }}pt, [{{ entry.heading }}], [{{ entry.marks }}], [{% if entry.byline %}{{ entry.byline }}{% endif %}])
{% if entry.worked %}
]
{{ entry.body | safe }}
{% else %}
{{ entry.body | safe }}
]
{% endif %}
{% endfor %}
