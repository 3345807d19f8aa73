{# A table, or a piece of one. `forest` is given if its intervals are drawn in a last column. #}
{% from "text.xml" import drawing, link, notes, paragraph, run %}

{% macro table(piece, subject, forest=none) %}
{% set block = piece.table %}
{% set headed = block.columns | selectattr("label") | list or block.columns | rejectattr("n", "none") | list %}
{% if block.title %}{{ paragraph("Caption", block.title) }}{% endif %}
{% if headed or block.lines %}
<w:tbl>
<w:tblPr>
<w:tblStyle w:val="ReportTable"/>
{# As a share of the page, so that it also fits the page that it is pasted into. #}
<w:tblW w:w="5000" w:type="pct"/>
<w:tblLayout w:type="fixed"/>
<w:tblLook w:val="{{ '0620' if headed else '0600' }}"/>
<w:tblCaption w:val="{{ (block.title or subject)[:255] }}"/>
</w:tblPr>
<w:tblGrid>{% for width in piece.widths %}<w:gridCol w:w="{{ width | twips }}"/>{% endfor %}</w:tblGrid>
{% if block.columns | selectattr("span") | list %}{{ spans(piece, forest) }}{% endif %}
{% if headed %}{{ headings(piece, forest) }}{% endif %}
{% for line in block.lines %}
{% set keep = forest and loop.last or tables.keeps_with_next(block, loop.index0) %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{{ cells(piece, line, keep, forest) }}
{% if forest %}{{ plot(piece, pictures.whisker(forest, forest.lines[loop.index0], piece.widths[-1]), keep) }}{% endif %}
</w:tr>
{% endfor %}
{% if forest %}
<w:tr><w:trPr><w:cantSplit/></w:trPr>
{{ cell(piece, 0, "", "TableText", reach=block.columns | length) }}
{{ plot(piece, pictures.axis(forest, piece.widths[-1]), true) }}
</w:tr>
{% endif %}
</w:tbl>
{% endif %}
{{ notes(block) }}
{% endmacro %}

{% macro spans(piece, forest) %}
{% set at = namespace(place=0) %}
<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
{% for span, reach in fitting.spans(piece.table.columns) %}
{{ cell(piece, at.place, run(span, size=piece.size), "TableSpan", reach=reach) }}
{% set at.place = at.place + reach %}
{% endfor %}
{% if forest %}{{ cell(piece, at.place, "", "TableText") }}{% endif %}
</w:tr>
{% endmacro %}

{% macro headings(piece, forest) %}
<w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
{% for column in piece.table.columns %}
{% set runs %}
{% if column.colour is not none %}{{ run("●\u00a0", size=piece.size - 1, colour=palette.colour(column.colour)) }}{% endif %}
{{ run(column.label | replace("% CI", "%\u00a0CI"), "Strong", piece.size) }}
{% if column.n is not none %}{{ run("\nn\u00a0=\u00a0" ~ column.n | thousands, size=piece.size) }}{% endif %}
{% endset %}
{{ cell(piece, loop.index0, runs, "TableText" if loop.first or column.text else "TableNumber", align="bottom", ruled=true) }}
{% endfor %}
{% if forest %}{{ cell(piece, piece.widths | length - 1, "", "TableText", ruled=true) }}{% endif %}
</w:tr>
{% endmacro %}

{% macro cells(piece, line, keep, forest) %}
{% set columns = piece.table.columns %}
{% set reach = fitting.reach(line, columns | length) %}
{% set topic = line.leads or tables.is_subheading(line, piece.table) %}
{% set align = "center" if forest else "" %}
{% set first %}
{{ content(line, 0, line.strong or topic, piece.size) }}
{% if line.change %}{{ run(" (" ~ line.change ~ ")", "Change", piece.size) }}{% endif %}
{% endset %}
{{ cell(piece, 0, first, "TableText", keep, reach, align, indent=line.indent) }}
{% for place in range(reach, columns | length) %}
{{ cell(piece, place, content(line, place, line.strong, piece.size), "TableText" if columns[place].text else "TableNumber", keep, 1, align) }}
{% endfor %}
{% endmacro %}

{% macro content(line, place, strong, size) %}
{% if place < line.cells | length %}
{% if not place and line.link in pages.bookmarks %}
{{ link(pages.bookmarks[line.link], run(line.cells[0], "StrongLink" if strong else "Hyperlink", size)) }}
{% else %}
{{ run(line.cells[place], "Strong" if strong else "", size) }}
{% endif %}
{% endif %}
{% if line.marks.get(place) %}{{ run(line.marks[place], "NoteLetter", size) }}{% endif %}
{% if place in line.previous %}{{ run("\n" ~ marks.PREVIOUSLY ~ " " ~ line.previous[place], "Previous", size - 1.5) }}{% endif %}
{% endmacro %}

{% macro cell(piece, place, runs, style, keep=true, reach=1, align="", ruled=false, indent=0) %}
<w:tc><w:tcPr><w:tcW w:w="{{ piece.widths[place:place + reach] | sum | twips }}" w:type="dxa"/>
{% if reach > 1 %}<w:gridSpan w:val="{{ reach }}"/>{% endif %}
{% if ruled %}<w:tcBorders><w:bottom w:val="single" w:sz="4" w:space="0" w:color="auto"/></w:tcBorders>{% endif %}
{% if align %}<w:vAlign w:val="{{ align }}"/>{% endif %}
</w:tcPr><w:p><w:pPr><w:pStyle w:val="{{ style }}"/>
{% if keep %}<w:keepNext/>{% endif %}
{% if indent %}<w:ind w:left="{{ (indent * fitting.INDENT) | twips }}"/>{% endif %}
</w:pPr>{{ runs }}</w:p></w:tc>
{%- endmacro %}

{% macro plot(piece, picture, keep) %}
<w:tc><w:tcPr><w:tcW w:w="{{ piece.widths[-1] | twips }}" w:type="dxa"/>
<w:tcMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tcMar><w:vAlign w:val="center"/>
</w:tcPr><w:p><w:pPr><w:pStyle w:val="TablePlot"/>{% if keep %}<w:keepNext/>{% endif %}</w:pPr>{{ drawing(picture) }}</w:p></w:tc>
{% endmacro %}
