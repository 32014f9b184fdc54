{# Each piece of a sheet as a call of a function from style.typ. #}
{% macro lines(piece) %}
{% for shown in piece.displays | fit_lines %}
#shown([{{ shown.lead | runs }}], {{ shown.lead_width }}em, {{ shown.label | literal }}, {{ shown.scale }}, {{ shown.tall | flag }},
{% for line in shown.lines %}
  ({{ (shown.sticks(loop.index0) or loop.last and shown.tail_below) | flag }}, [{% if line.under %}#hide($display({{ line.under | math }})$);{% endif %}
{% if line.indent %}#h({{ line.indent }}em);{% endif %}$display({{ line.boxes | math }})$
{%- if loop.last and shown.tail and not shown.tail_below %}#h(0.5em);{{ shown.tail | runs }}{% endif %}]),
{% endfor %}
{% if shown.tail_below %}
  (false, text(10.5pt)[#h(1.5em);{{ shown.tail | runs }}]),
{% endif %}
)
{% endfor %}
{% endmacro %}

{% macro table(piece) %}
{% for part in piece | folded | fit_table %}
{% if part.floats %}
#floating
{% endif %}
#tabular([{{ part.caption | runs }}], {{ part.short | flag }}, {{ part.scale }}, {{ part.gap }}em,
  columns: ({% for column in part.columns %}{% if column.wraps %}{{ column.width + part.gap }}em{% else %}auto{% endif %}, {% endfor %}{% if not part.short %}0pt{% endif %}),
  align: ({% for column in part.columns %}{% if column.align == "left" %}left{% else %}center{% endif %} + horizon, {% endfor %}),
{% if part.head %}
  table.header(rule(0.8), {% for cells in part.head %}{{ cells | cells(part) }}{% if not part.short %}[], {% endif %}{% endfor %} rule(0.45)),
{% else %}
  rule(0.8),
{% endif %}
{% for row in part.rows %}
  {% if row.ruled and not loop.first %}rule(0.3), {% endif %}{{ row.cells | cells(part, row.strong) }}
{% if not part.short %}
  ..binding({{ loop.index0 }}, {{ loop.revindex }}),
{% endif %}
{% endfor %}
  rule(0.8))
{% endfor %}
{% endmacro %}

{% macro answers(piece) %}
#answers({{ piece.columns }}, {{ (piece.rows | length < 14) | flag }}, sticky: {{ piece.introduces | flag }},
{% for row in piece.rows %}
  ({% for shown in row %}[$display({{ shown.math | opened(40) | math }})$#h(0.4em);{{ shown.tail | runs }}], {% endfor %}),
{% endfor %}
)
{% endmacro %}

{% macro pieces(all) %}
{% for piece in all %}
{% if piece.kind == "paragraph" %}
#paragraph({{ piece.introduces | flag }}, short: {{ piece.short | flag }})[{{ piece.runs | runs }}]
{% elif piece.kind == "subheading" %}
#subheading[{{ piece.runs | runs }}]
{% elif piece.kind == "lines" %}
{{ lines(piece) }}
{% elif piece.kind == "table" %}
{{ table(piece) }}
{% elif piece.kind == "answers" %}
{{ answers(piece) }}
{% else %}
{% for image in piece | images %}
#picture({{ image }}{% if loop.last and piece.introduces %}, sticky: true{% endif %})[{% if loop.last %}{{ piece.caption | runs }}{% endif %}]
{% endfor %}
{% endif %}
{% endfor %}
{% endmacro %}

{% macro section(it, level=1) %}
{% if it.whole %}#whole[{% endif %}
#section({{ level }}, {% if it.number %}[{{ it.number }}]{% else %}none{% endif %})[{{ it.title }}]
{{ pieces(it.pieces) }}
{% if it.whole %}]{% endif %}

{% endmacro %}

{% macro solutions(sheet, level=1) %}
{% for chapter in sheet.chapters %}
{% if chapter.title %}
#chapter({{ level }})[{{ chapter.title }}]
{% endif %}
{% for it in chapter.sections %}
{{ section(it, level + 1 if chapter.title else level) }}
{% endfor %}
{% endfor %}
{% endmacro %}

{% macro problem(sheet, level=1) %}
{{ pieces(sheet.question) }}
{{ solutions(sheet, level) }}
{% endmacro %}
