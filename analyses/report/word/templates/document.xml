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

{% macro name(headline) %}
{{ run(headline.number ~ "\u2002" ~ headline.title if headline.number else headline.title) }}
{% endmacro %}

{# Only a word processor knows where its pages break, so each entry's page number is left for it to fill in. #}
{% macro table_of_contents() %}
{{ paragraph("TOCHeading", "Contents") }}
{% for headline in pages.contents %}
<w:p><w:pPr><w:pStyle w:val="TOC{{ headline.level }}"/></w:pPr>
{% if loop.first %}{{ begin_field('TOC \\o "1-2" \\h \\z') }}{% endif %}
{{ link(pages.bookmarks[headline.key], name(headline) ~ run("\t") ~ field("PAGEREF _Toc" ~ pages.bookmarks[headline.key] ~ " \\h")) }}
</w:p>
{% endfor %}
<w:p><w:pPr><w:pStyle w:val="Gap"/></w:pPr>{{ end_field() }}</w:p>
{{ paragraph("TableNote", "To fill in the page numbers, right-click the contents and choose Update Field.") }}
{% endmacro %}

{% macro heading(headline, first) %}
{% set bookmark = pages.bookmarks[headline.key] %}
<w:p><w:pPr><w:pStyle w:val="Heading{{ headline.level }}"/>{% if headline.opens and not first %}<w:pageBreakBefore/>{% endif %}</w:pPr>
<w:bookmarkStart w:id="{{ bookmark }}" w:name="_Toc{{ bookmark }}"/>{{ name(headline) }}<w:bookmarkEnd w:id="{{ bookmark }}"/>
</w:p>
{% endmacro %}

{% macro opening(output) %}
{% if output | byline %}{{ paragraph("Byline", output | byline) }}{% endif %}
{% for note in output.notes %}{{ paragraph("Commentary", note) }}{% endfor %}
{% endmacro %}

{% macro show(block, subject, landscape) %}
{% if block.type == "paragraph" %}
<w:p><w:pPr><w:pStyle w:val="{{ 'Caution' if block.caution else 'Normal' }}"/></w:pPr>
{% set number = pages.numbers.get(block.link) %}
{% if number is none %}
{{ run(block.text) }}
{% elif not number or block.text.endswith(" " ~ number ~ ".") %}
{{ link(pages.bookmarks[block.link], run(block.text, "Hyperlink")) }}
{% else %}
{{ run(block.text ~ " ") }}{{ link(pages.bookmarks[block.link], run("See\u00a0" ~ number, "Hyperlink")) }}
{% endif %}
</w:p>
{% elif block.type in ("table", "forest") %}
{% for piece in tables.pieces(block, landscape) %}
{{ table(piece, subject, block if block.type == "forest" else none) }}
{% endfor %}
{% else %}
{{ figure(block, subject, 1) }}
{% endif %}
{% endmacro %}

{% macro figure(block, subject, abreast) %}
{% if block.title %}{{ paragraph("Caption", block.title) }}{% endif %}
<w:p><w:pPr><w:pStyle w:val="Figure"/>{% if block.footnotes %}<w:keepNext/>{% endif %}</w:pPr>
{{ drawing(pictures.figure(block, subject, abreast)) }}
</w:p>
{{ notes(block) }}
{% endmacro %}

{% macro pair(charts, subject) %}
{% set half = (fitting.PORTRAIT / 2) | twips %}
<w:tbl>
<w:tblPr>
<w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/>
<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar>
</w:tblPr>
<w:tblGrid><w:gridCol w:w="{{ half }}"/><w:gridCol w:w="{{ half }}"/></w:tblGrid>
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{% for chart in charts %}
<w:tc><w:tcPr><w:tcW w:w="{{ half }}" w:type="dxa"/></w:tcPr>{{ figure(chart, subject, 2) }}</w:tc>
{% endfor %}
</w:tr>
</w:tbl>
{{ paragraph("Gap", "") }}
{% endmacro %}

{# Each section names the header, so that the mark stays if the pages before it are deleted. #}
{% macro page(landscape) %}
{% set margin = fitting.MARGIN | twips %}
<w:sectPr>
<w:headerReference w:type="default" r:id="header"/>
<w:footerReference w:type="default" r:id="footer"/>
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
{% for landscape, passages in pages.stretches %}
{% for headline, output, _, rows in passages %}
{% if headline %}{{ heading(headline, loop.first) }}{% endif %}
{% if headline and output %}{{ opening(output) }}{% endif %}
{% for row in rows %}
{{ pair(row, output.title) if row | length == 2 else show(row[0], output.title, landscape) }}
{% endfor %}
{% else %}
{{ table_of_contents() }}
{% endfor %}
{{ page(landscape) if loop.last else section_break(landscape) }}
{% endfor %}
</w:body>
</w:document>
