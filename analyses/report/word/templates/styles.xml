{# Lengths given to these macros are in points. A style of Word's own must have Word's name for it. #}
{% macro lettering(size=none, bold=false, italic=false, colour="") %}
{% if bold %}<w:b/>{% endif %}
{% if italic %}<w:i/>{% endif %}
{% if colour %}<w:color w:val="{{ colour | rgb }}"/>{% endif %}
{% if size %}<w:sz w:val="{{ size | half_points }}"/>{% endif %}
{% endmacro %}

{% macro paragraph(id, name, size, before, after, keep=false, align="", indent=0, hanging=0, level=none, bar="", paged=false) %}
<w:style w:type="paragraph" w:styleId="{{ id }}"><w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/>
{% if level is not none %}<w:next w:val="Normal"/>{% endif %}
<w:qFormat/>
<w:pPr>
{% if keep %}<w:keepNext/>{% endif %}
{% if bar %}<w:pBdr><w:left w:val="single" w:sz="18" w:space="6" w:color="{{ bar | rgb }}"/></w:pBdr>{% endif %}
{% if paged %}<w:tabs><w:tab w:val="right" w:pos="{{ fitting.PORTRAIT | twips }}"/></w:tabs>{% endif %}
<w:spacing w:before="{{ before | twips }}" w:after="{{ after | twips }}"/>
{% if indent %}<w:ind w:left="{{ indent | twips }}" w:hanging="{{ hanging | twips }}"/>{% endif %}
{% if align %}<w:jc w:val="{{ align }}"/>{% endif %}
{% if level is not none %}<w:outlineLvl w:val="{{ level }}"/>{% endif %}
</w:pPr>
<w:rPr>{{ lettering(size, **kwargs) }}</w:rPr>
</w:style>
{% endmacro %}

{% macro character(id, name, raised=false) %}
<w:style w:type="character" w:styleId="{{ id }}"><w:name w:val="{{ name }}"/>
<w:rPr>{{ lettering(**kwargs) }}{% if raised %}<w:vertAlign w:val="superscript"/>{% endif %}</w:rPr>
</w:style>
{% endmacro %}

{% set link, amber = "#0b5394", "#7a4b00" %}
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults><w:rPrDefault><w:rPr>
<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:sz w:val="19"/><w:lang w:val="en-GB"/>
</w:rPr></w:rPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>
<w:pPr><w:widowControl/><w:spacing w:after="100"/></w:pPr>
</w:style>
{{ paragraph("Title", "Title", 22, 120, 18, bold=true) }}
{{ paragraph("Subtitle", "Subtitle", 16, 0, 4) }}
{{ paragraph("Fact", "Fact", 10, 6, 6, indent=130, hanging=130) }}
{{ paragraph("Heading1", "heading 1", 15, 16, 4, keep=true, level=0, bold=true) }}
{{ paragraph("Heading2", "heading 2", 11.5, 12, 3, keep=true, level=1, bold=true) }}
{{ paragraph("Heading3", "heading 3", 10, 8, 3, keep=true, level=2, bold=true) }}
{{ paragraph("TOCHeading", "TOC Heading", 15, 16, 4, keep=true, bold=true) }}
{{ paragraph("TOC1", "toc 1", 9.5, 7, 2, paged=true, bold=true) }}
{{ paragraph("TOC2", "toc 2", 9.5, 0, 2, paged=true, indent=14) }}
{{ paragraph("Byline", "Byline", 8.5, 0, 5, keep=true, colour=palette.POOLED) }}
{{ paragraph("Commentary", "Commentary", 9, 4, 6, indent=8, bar=palette.GRID) }}
{{ paragraph("Caution", "Caution", 9, 4, 6, indent=8, bar=amber) }}
{{ paragraph("Caption", "caption", 9, 5, 3, keep=true, bold=true) }}
{{ paragraph("Figure", "Figure", 9, 2, 2) }}
{{ paragraph("TableText", "Table Text", 8, 1.5, 1.5) }}
{{ paragraph("TableNumber", "Table Number", 8, 1.5, 1.5, align="right") }}
{{ paragraph("TableSpan", "Table Span", 8, 1.5, 1.5, align="center", bold=true) }}
{{ paragraph("TablePlot", "Table Plot", 1, 0, 0) }}
{{ paragraph("TableNote", "Table Note", 7.5, 2, 0) }}
{{ paragraph("Gap", "Gap", 4, 0, 0) }}
{{ paragraph("Header", "header", 8.5, 0, 0, align="center") }}
{{ paragraph("Footer", "footer", 8, 0, 0, align="center", colour=palette.POOLED) }}
{{ character("Strong", "Strong", bold=true) }}
{{ character("Hyperlink", "Hyperlink", colour=link) }}
{{ character("StrongLink", "Strong Link", bold=true, colour=link) }}
{{ character("NoteLetter", "Note Letter", raised=true) }}
{{ character("Previous", "Previous", italic=true, colour=palette.POOLED) }}
{{ character("Change", "Change", bold=true, colour=amber) }}
<w:style w:type="table" w:customStyle="1" w:styleId="ReportTable"><w:name w:val="Report Table"/>
<w:tblPr>
<w:tblBorders>
<w:top w:val="single" w:sz="8" w:space="0" w:color="auto"/>
<w:bottom w:val="single" w:sz="8" w:space="0" w:color="auto"/>
</w:tblBorders>
<w:tblCellMar>
<w:left w:w="{{ fitting.PADDING | twips }}" w:type="dxa"/><w:right w:w="{{ fitting.PADDING | twips }}" w:type="dxa"/>
</w:tblCellMar>
</w:tblPr>
</w:style>
</w:styles>
