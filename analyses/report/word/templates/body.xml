{% from "text.xml" import begin_field, drawing, end_field, field, link, notes, paragraph, run %}
{% from "table.xml" import table with context %}

{% macro title_page() %}
{{ paragraph("Title", results.title) }}
<w:p><w:pPr><w:pStyle w:val="Subtitle"/></w:pPr>{{ run(mark.word ~ " report", "Strong", colour=mark.colour) }}</w:p>
{{ paragraph("Normal", mark.notice) }}
{% for term, fact in facts %}
<w:p><w:pPr><w:pStyle w:val="Fact"/></w:pPr>{{ run(term, "Strong") }}{{ run("\t" ~ fact) }}</w:p>
{% endfor %}
{% for notice in notices %}{{ paragraph("Commentary", notice) }}{% endfor %}
{% if results.warnings %}{{ paragraph("Caption", "Warnings") }}{% endif %}
{% for warning in results.warnings %}{{ paragraph("Caution", warning) }}{% endfor %}
{% endmacro %}

{% macro name(item) %}
{{ run(item.number ~ "\u2002" ~ item.title if item.number else item.title) }}
{% endmacro %}

{# Only a word processor knows where its pages break, so each entry's page number is left for it to fill in. #}
{% macro table_of_contents() %}
{{ paragraph("TOCHeading", "Contents") }}
{% for item in contents %}
<w:p><w:pPr><w:pStyle w:val="TOC{{ item.level }}"/></w:pPr>
{% if loop.first %}{{ begin_field('TOC \\o "1-2" \\h \\z') }}{% endif %}
{{ link(bookmarks[item.key], name(item) ~ run("\t") ~ field("PAGEREF _Toc" ~ bookmarks[item.key] ~ " \\h")) }}
</w:p>
{% endfor %}
<w:p><w:pPr><w:pStyle w:val="Gap"/></w:pPr>{{ end_field() }}</w:p>
{{ paragraph("TableNote", "To fill in the page numbers, right-click the contents and choose Update Field.") }}
{% endmacro %}

{% macro heading(item, first) %}
{% set bookmark = bookmarks[item.key] %}
<w:p><w:pPr><w:pStyle w:val="Heading{{ item.level }}"/>{% if item.opens and not first %}<w:pageBreakBefore/>{% endif %}</w:pPr>
<w:bookmarkStart w:id="{{ bookmark }}" w:name="_Toc{{ bookmark }}"/>{{ name(item) }}<w:bookmarkEnd w:id="{{ bookmark }}"/>
</w:p>
{% endmacro %}

{% macro output(shown, landscape) %}
{% if shown | byline %}{{ paragraph("Byline", shown | byline) }}{% endif %}
{% for note in shown.notes %}{{ paragraph("Commentary", note) }}{% endfor %}
{% for block in shown.blocks %}
{% if block.type == "paragraph" %}
<w:p><w:pPr><w:pStyle w:val="{{ 'Caution' if block.caution else 'Normal' }}"/></w:pPr>
{{ link(bookmarks[block.link], run(block.text, "Hyperlink")) if block.link in bookmarks else run(block.text) }}
</w:p>
{% elif block.type in ("table", "forest") %}
{% for piece in tables.pieces(block, landscape) %}
{{ table(piece, shown.title, block if block.type == "forest" and loop.last else none) }}
{% endfor %}
{% else %}
{% if block.title %}{{ paragraph("Caption", block.title) }}{% endif %}
<w:p><w:pPr><w:pStyle w:val="Figure"/>{% if block.footnotes %}<w:keepNext/>{% endif %}</w:pPr>
{{ drawing(pictures.figure(block, shown.title, landscape)) }}
</w:p>
{{ notes(block) }}
{% endif %}
{% endfor %}
{% endmacro %}

{# Each section names the header, so that the mark stays if the pages before it are deleted. #}
{% macro page(landscape) %}
{% set margin = fitting.MARGIN | twips %}
<w:sectPr>
<w:headerReference w:type="default" r:id="{{ header_id }}"/>
<w:footerReference w:type="default" r:id="{{ footer_id }}"/>
{% if landscape %}<w:pgSz w:w="16838" w:h="11906" w:orient="landscape"/>{% else %}<w:pgSz w:w="11906" w:h="16838"/>{% endif %}
<w:pgMar w:top="{{ margin }}" w:right="{{ margin }}" w:bottom="{{ margin }}" w:left="{{ margin }}" w:header="520" w:footer="520" w:gutter="0"/>
</w:sectPr>
{% endmacro %}

{% macro section_break(landscape) %}
<w:p><w:pPr><w:pStyle w:val="Gap"/>{{ page(landscape) }}</w:pPr></w:p>
{% endmacro %}

<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
  xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
  xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture">
<w:body>
{{ title_page() }}
{{ section_break(false) }}
{% for stretch in stretches %}
{% for item in stretch.items %}
{{ heading(item, loop.first) }}
{% if item.output %}{{ output(item.output, stretch.landscape) }}{% endif %}
{% else %}
{{ table_of_contents() }}
{% endfor %}
{{ page(stretch.landscape) if loop.last else section_break(stretch.landscape) }}
{% endfor %}
</w:body>
</w:document>
