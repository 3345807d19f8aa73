{% from "text.xml" import field, run %}
<w:ftr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:p><w:pPr><w:pStyle w:val="Footer"/></w:pPr>
{{ run(footer ~ " · Page " if footer else "Page ") }}{{ field("PAGE", 1) }}{{ run(" of ") }}{{ field("NUMPAGES", 1) }}
</w:p>
</w:ftr>
