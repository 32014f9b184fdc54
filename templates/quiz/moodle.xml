<?xml version="1.0" encoding="UTF-8"?>
{% macro html(tag, words, question) %}
    <{{ tag }} format="html">
      <text>{{ words | cdata }}</text>
{% for name, content in question.pictures(words) %}
      <file name="{{ name }}" path="/" encoding="base64">{{ content }}</file>
{% endfor %}
    </{{ tag }}>
{%- endmacro %}
<quiz>
{% for pool in pools %}
  <question type="category">
{# A slash parts the levels of a category, and two stand for one in a name. #}
    <category><text>$course$/top{% for name in (book.title, pool.name) %}/{{ name.strip("/ ") | replace("/", "//") }}{% endfor %}</text></category>
  </question>
{% for question in pool.questions %}
{% set text %}
{{ question.text | gapless }}
{% if question.gaps %}
{% include "quiz/typing.html" %}
{# Each gap also has a long answer that scores nothing, or the width of its box would give the right one away. #}
{% endif %}
{% for gap in question.gaps %}
<p>{{ gap.prompt | gapless }}: {{ "{" }}{{ gap.weight }}:NUMERICAL:={{ gap.value }}:{{ gap.tolerance }}~%0%{{ widener(question) }}:0}</p>
{% endfor %}
{% endset %}
  <question type="{{ "cloze" if question.gaps else "essay" }}">
    <name><text>{{ question.name }}</text></name>
{{ html("questiontext", text, question) }}
{{ html("generalfeedback", question.feedback, question) }}
    <defaultgrade>{{ question.gaps | sum("weight") or pool.marks }}</defaultgrade>
    <penalty>0</penalty>
    <hidden>0</hidden>
{% if not question.gaps %}
    <responseformat>editor</responseformat>
    <responsefieldlines>10</responsefieldlines>
{% endif %}
  </question>
{% endfor %}
{% endfor %}
</quiz>
