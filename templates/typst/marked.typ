{# A student's marks, and then the working with each mark under its own line. #}
{% import "typst/pieces.typ" as setting %}
{% set running = look.heading or method %}
{% include "typst/style.typ" %}

#let inks = (right: rgb("#1a6b34"), wrong: rgb("#b3261e"), carried: rgb("#8a5a00"))
#let marked(status, given, remark) = block(width: 100%, spacing: 2pt, breakable: false, inset: (x: 0.6em, y: 0.45em),
  stroke: (left: 2pt + inks.at(status)), fill: inks.at(status).lighten(94%),
  text(9.5pt, grid(columns: (4.2em, 11.5em, 1fr), column-gutter: 0.4em,
    text(fill: inks.at(status), strong(status)), ..if remark == [] { (grid.cell(colspan: 2, given),) } else { (given, remark) })))
{% macro one(mark, expected) %}
#marked({{ mark.status | literal }})[{{ mark.name }} \= {{ mark.given | replace("-", "−") }}][{{ mark.hint }}
{%- if expected and mark.expected %}{{ " " if mark.hint else "" }}The right value is {{ mark.expected }}.{% endif %}]
{% endmacro %}
#show: paged

{% if look.heading or logo %}
#letterhead([{{ look.heading }}], {% if logo %}{{ logo | literal }}{% else %}none{% endif %})
{% endif %}
#title-block[{{ title }}][{{ method }} · your answers, marked]
{{ setting.pieces(question) }}
#chapter(1)[Your marks]
#paragraph(true)[#strong[{{ marks.verdict }}]]
{% for note in marks.notes %}
#paragraph(false)[{{ note }}]
{% endfor %}
{% for mark in marks.marks %}{{ one(mark, true) }}{% endfor %}
{% if steps %}
#chapter(1)[The working]
{% endif %}
{% for step, stretches in steps %}
#section(2, [{{ step.number }}])[{{ step.title }}]
{% for stretch in stretches %}
{{ setting.pieces(stretch.pieces) }}
{% if stretch.marks %}
#block(inset: (left: 1.5em), above: 0.6em, below: 0.9em)[
{% for mark in stretch.marks %}{{ one(mark, false) }}{% endfor %}
]
{% endif %}
{% endfor %}
{% endfor %}
