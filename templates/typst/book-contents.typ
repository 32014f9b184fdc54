{# A book's title and contents. `pages` has the page of each entry, and a link to `page:N` goes to that page. #}
{% include "typst/book-style.typ" %}

#set page(footer: none)
#let listing(label, words, page) = block(spacing: 0.75em, link("page:" + str(page),
  grid(columns: (7em, 1fr, 2.6em), align: (top, top, bottom + right), label,
    [#words #box(width: 1fr, text(fill: grey, repeat(gap: 0.35em)[.]))], str(page))))
#let part(words, page, apart) = block(above: if apart { 1.5em } else { 0.75em }, below: 0.75em, sticky: apart,
  link("page:" + str(page), grid(columns: (1fr, 2.6em), align: (top, bottom + right),
    if apart { strong(words) } else [#words #box(width: 1fr, text(fill: grey, repeat(gap: 0.35em)[.]))], str(page))))

#book-title()
#block(above: 24pt, below: 12pt, sticky: true, text(14pt, weight: "bold")[Contents])
{% for entry in book.entries %}
{% if entry.opens and entry.opens.title %}
#part([{{ entry.opens.title }}], {{ pages[loop.index0] }}, {{ entry.listed | flag }})
{% endif %}
{% if entry.listed %}
#listing([{{ entry.name }}], [{{ entry.summary }}], {{ pages[loop.index0] }})
{% endif %}
{% endfor %}
