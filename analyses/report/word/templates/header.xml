{% from "text.xml" import run %}
<w:hdr xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office">
<w:p><w:pPr><w:pStyle w:val="Header"/></w:pPr>
{{ run(mark.label, "Strong", colour=mark.colour) }}{{ run("\u2003" ~ mark.notice, colour=mark.colour) }}
{% if mark.watermark %}
{# Shape type 136 is plain lettering, which is how Word keeps a watermark. #}
<w:r><w:pict>
<v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" path="m0,0l21600,0m0,21600l21600,21600e">
<v:path textpathok="t"/><v:textpath on="t" fitshape="t"/>
</v:shapetype>
<v:shape id="PowerPlusWaterMarkObject1" type="#_x0000_t136" fillcolor="{{ mark.colour }}" stroked="f"
  style="position:absolute;width:480pt;height:64pt;rotation:315;z-index:-1;mso-position-horizontal:center;mso-position-horizontal-relative:margin;mso-position-vertical:center;mso-position-vertical-relative:margin">
<v:fill opacity=".15"/><v:textpath style="font-family:Arial;font-size:1pt" string="{{ mark.watermark }}"/>
</v:shape>
</w:pict></w:r>
{% endif %}
</w:p>
</w:hdr>
