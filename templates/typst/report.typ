{% import "typst/pieces.typ" as setting %}
{% set title = sheet.title %}
{% set running = look.heading or sheet.method %}
{% include "typst/style.typ" %}
#show: paged

{% if look.heading or logo %}
#letterhead([{{ look.heading }}], {% if logo %}{{ logo | literal }}{% else %}none{% endif %})
{% endif %}
#title-block[{{ title }}][{% if sheet.byline %}{{ sheet.byline }}{% endif %}]
{{ setting.problem(sheet) }}
