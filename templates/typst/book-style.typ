{# What the three parts of a book's PDF share. It expects `book`. #}
{% set title = book.title %}
{% set running = book.student or look.heading or book.course or book.edition %}
{% include "typst/style.typ" %}

#let book-title() = {
{% if look.heading or book.institution or logo %}
  letterhead([{{ [book.institution, look.heading] | select | join(" · ") }}], {% if logo %}{{ logo | literal }}{% else %}none{% endif %})
{% endif %}
  title-block[{{ book.title }}][{{ book.byline }}]
{% if book.student %}
  paragraph(false, strong[{{ book.student }}])
{% endif %}
{% for words in book.instructions.split("\n\n") if words %}
  paragraph(false)[{{ words }}]
{% endfor %}
}
