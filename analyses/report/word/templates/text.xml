{# Runs, paragraphs and fields. Word refuses a file whose properties are not in the order of its schema. #}

{% macro run(value, style="", size=none, colour="") %}
<w:r>
{%- if style or size or colour %}<w:rPr>
{%- if style %}<w:rStyle w:val="{{ style }}"/>{% endif %}
{%- if colour %}<w:color w:val="{{ colour | rgb }}"/>{% endif %}
{%- if size %}<w:sz w:val="{{ size | half_points }}"/>{% endif -%}
</w:rPr>{% endif %}{{ value | text }}</w:r>
{%- endmacro %}

{% macro paragraph(style, value) %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/></w:pPr>{{ run(value) }}</w:p>
{%- endmacro %}

{% macro link(bookmark, runs) %}
<w:hyperlink w:anchor="_Toc{{ bookmark }}" w:history="1">{{ runs }}</w:hyperlink>
{%- endmacro %}

{% macro begin_field(code) %}
<w:r><w:fldChar w:fldCharType="begin"/></w:r>
<w:r><w:instrText xml:space="preserve"> {{ code }} </w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r>
{%- endmacro %}

{% macro end_field() %}
<w:r><w:fldChar w:fldCharType="end"/></w:r>
{%- endmacro %}

{% macro field(code, shown="") %}
{{ begin_field(code) }}{{ run(shown) }}{{ end_field() }}
{%- endmacro %}

{% macro notes(block) %}
{% for footnote in block.footnotes %}
{{ paragraph("TableNote", footnote) }}
{% endfor %}
{% for letter, note in (block.notes | default({})).items() %}
<w:p><w:pPr><w:pStyle w:val="TableNote"/></w:pPr>{{ run(letter, "NoteLetter") }}{{ run(" " ~ note) }}</w:p>
{% endfor %}
{# Word would join two tables that have no paragraph between them. #}
<w:p><w:pPr><w:pStyle w:val="Gap"/></w:pPr></w:p>
{% endmacro %}

{% macro drawing(picture) %}
{% set width, height = picture.width | emus, picture.height | emus %}
<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0">
<wp:extent cx="{{ width }}" cy="{{ height }}"/>
<wp:docPr id="{{ picture.number }}" name="Picture {{ picture.number }}" descr="{{ picture.description }}"/>
<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>
<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
<pic:nvPicPr><pic:cNvPr id="0" name="picture.png"/><pic:cNvPicPr/></pic:nvPicPr>
<pic:blipFill><a:blip r:embed="{{ picture.relationship }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
<pic:spPr>
<a:xfrm><a:off x="0" y="0"/><a:ext cx="{{ width }}" cy="{{ height }}"/></a:xfrm>
<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>
</pic:spPr>
</pic:pic></a:graphicData></a:graphic>
</wp:inline></w:drawing></w:r>
{%- endmacro %}
