<?xml version="1.0" encoding="UTF-8"?>
{% macro field(label, entry) %}<qtimetadatafield><fieldlabel>{{ label }}</fieldlabel><fieldentry>{{ entry }}</fieldentry></qtimetadatafield>{% endmacro %}
{% macro material(html) %}<material><mattext texttype="text/html">{{ html | packaged | cdata }}</mattext></material>{% endmacro %}
{% macro item(ident, question, gap, points, split) %}
{% set text %}{% if split %}<p><em>This question stands alone. Use the numbers given here: another question about this structure may have other ones.</em></p>{% endif %}{{ question.text | safe }}{% if gap %}{% include "quiz/typing.html" %}<p><strong>Enter one number.</strong> {{ gap.prompt | safe }}:</p>{% endif %}{% endset %}
      <item ident="{{ ident }}" title="{{ question.name }}{% if gap %}: {{ gap.name }}{% endif %}">
        <itemmetadata><qtimetadata>
          {{ field("question_type", "numerical_question" if gap else "essay_question") }}
          {{ field("points_possible", points) }}
        </qtimetadata></itemmetadata>
        <presentation>
          {{ material(text) }}
          <response_str ident="response1" rcardinality="Single">
            <render_fib{% if gap %} fibtype="Decimal"{% endif %}><response_label ident="answer1"/></render_fib>
          </response_str>
        </presentation>
        <resprocessing>
          <outcomes><decvar maxvalue="100" minvalue="0" varname="SCORE" vartype="Decimal"/></outcomes>
          <respcondition continue="Yes">
            <conditionvar><other/></conditionvar>
            <displayfeedback feedbacktype="Response" linkrefid="general_fb"/>
          </respcondition>
{% if gap %}
          <respcondition continue="No">
            <conditionvar><or>
              <varequal respident="response1">{{ gap.value }}</varequal>
              <and><vargte respident="response1">{{ gap.least }}</vargte><varlte respident="response1">{{ gap.most }}</varlte></and>
            </or></conditionvar>
            <setvar action="Set" varname="SCORE">100</setvar>
          </respcondition>
{% else %}
          <respcondition continue="No"><conditionvar><other/></conditionvar></respcondition>
{% endif %}
        </resprocessing>
        <itemfeedback ident="general_fb"><flow_mat>{{ material(question.feedback) }}</flow_mat></itemfeedback>
      </item>
{% endmacro %}
<questestinterop xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2">
  <assessment ident="{{ identifier }}" title="{{ book.title[:200] }}">
    <section ident="root_section">
{% for pool in pools %}
{% set groups = pool.by_quantity %}
{% set split = pool.split %}
{% set points = (pool.marks / groups | length) | round(4) %}
{% for group in groups %}
{% set ident = "%s_%d_%d" % (identifier, pool.number, loop.index) %}
{% if pool.questions | length > 1 %}
      <section ident="{{ ident }}" title="{{ pool.name }}{% if group[0][1] %}: {{ group[0][1].name }}{% endif %}">
      <selection_ordering><selection>
        <selection_number>1</selection_number>
        <selection_extension><points_per_item>{{ points }}</points_per_item></selection_extension>
      </selection></selection_ordering>
{% endif %}
{% for question, gap in group %}
{{ item("%s_%d" % (ident, loop.index), question, gap, points, split) }}
{%- endfor %}
{% if pool.questions | length > 1 %}
      </section>
{% endif %}
{% endfor %}
{% endfor %}
    </section>
  </assessment>
</questestinterop>
