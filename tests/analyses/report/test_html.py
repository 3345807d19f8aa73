import json
import re
import subprocess
import sys
from datetime import date

from analyses.blinding import View
from analyses.display.blocks import (
    Axis,
    Chart,
    Forest,
    ForestLine,
    Heading,
    Interval,
    Line,
    Paragraph,
    Series,
    Step,
    Table,
)
from analyses.display.flow import Card, Item, Stage, lay_out
from analyses.display.numbers import out_of
from analyses.report.html import ASSETS, body, standalone
from analyses.report.palette import MARKS


def every_block(label):
    columns = [Heading(label=label), Heading(label=label, span=label, n=1295, colour=0), Heading(label="B", span=label)]
    lines = [Line(cells=[label]), Line(cells=[label, out_of(27, 295), label], indent=1)]
    return [
        Table(title=label, columns=columns, lines=lines, footnotes=[label]),
        Table(title=label, columns=columns, lines=lines, folded=True),
        Chart(title=label, x=Axis(title=label), y=Axis(), series=[Series(mark="bars", name=label, x=[label], y=[3])]),
        lay_out([Stage(Card([label], [Item(label)]))], []),
        Paragraph(text=label),
        forest_of(label),
    ]


def forest_of(label):
    estimated = ForestLine(cells=[label, "2"], marks={1: label}, interval=Interval(value=2, lower=0.5, upper=None))
    return Forest(
        columns=[Heading(label=label), Heading(label="Ratio"), Heading(label="p")],
        lines=[ForestLine(cells=[label]), estimated],
        x=Axis(title=label, scale="log", limits=(0.25, 4)),
        null=1,
        favours=(label, label),
        notes={label: label},
    )


def test_a_forest_plot_is_a_table_with_marks_on_its_lines(results_of):
    heading, estimated = re.search(
        r"<tbody>(.*)</tr>.*<tr(.*)</tbody>", body(results_of(forest_of("A"))), re.S
    ).groups()
    assert "report-null" in heading
    assert "<path" not in heading
    assert estimated.count("<td") == 3
    assert 'x1="25.00%" x2="100.00%"' in estimated
    assert re.findall(r'x="([\d.]+)%" y="50%"><path class="report-(\w+)', estimated) == [
        ("100.00", "arrow"),
        ("75.00", "estimate"),
    ]


def test_a_marked_cell_has_a_raised_letter_and_a_note(results_of):
    lines = [Line(cells=["Death", out_of(1, 2)], marks={1: "a"})]
    page = body(results_of(Table(columns=[Heading(label="")] * 2, lines=lines, notes={"a": "Exact."})))
    assert re.search(r"\(50.0%\)<sup.*>a</sup>", page)
    assert "<sup>a</sup> Exact." in page


def test_the_heading_says_what_the_report_is(results_of):
    closed = body(results_of(view=View.UNBLINDED, cutoff=date(2024, 3, 1), simulated=True, warnings=["Mind this."]))
    assert all(words in closed for words in ("Closed report", "1 March 2024", "Simulated data", "Mind this.", "1,200"))
    opened = body(results_of())
    assert "Open report" in opened
    assert not any(words in opened for words in ("Closed", "Simulated", "Warnings"))


def test_every_link_leads_to_a_part_of_the_report(results_of):
    page = body(results_of())
    assert set(re.findall(r'href="#(.+?)"', page)) == {"section-1", "output-primary", "about-report"}
    assert re.findall(r' id="(.+?)"', page) == ["section-1", "output-primary", "about-report"]


def test_tables_have_spans_denominators_and_rounded_numbers(results_of):
    page = body(results_of(*every_block("Arm")))
    assert 'colspan="2"><div>Arm</div>' in page
    assert "n = 1,295" in page
    assert "<td>27/295 (9.2%)</td>" in page
    assert page.count('<details class="report-block"') == 1


def test_users_text_stays_text(results_of):
    label = '</script><i x="'
    page = body(results_of(*every_block(label), label=label, warnings=[label], sap_version=label))
    assert "<i" not in page
    assert 'x=""' not in page
    assert page.count("</script>") == 1


def test_the_body_holds_figures_as_data_and_runs_no_script(results_of):
    ((attributes, content),) = re.findall(r"<script(.*?)>(.*?)</script>", body(results_of(*every_block("A"))))
    assert attributes == ' type="application/json"'
    assert json.loads(content)["data"][0]["y"] == [3]


def test_a_standalone_report_carries_plotly_only_for_charts(results_of):
    assert "plotly.js v" in standalone(results_of(*every_block("A")))
    plain = standalone(results_of())
    assert "plotly.js v" not in plain
    assert "default-src 'none'" in plain


def outside_brackets(selector):
    shorter = re.sub(r"\([^()]*\)", "", selector).strip()
    return shorter if shorter == selector else outside_brackets(shorter)


def test_no_style_reaches_outside_the_report():
    rules = re.sub(r"/\*.*?\*/", "", (ASSETS / "report.css").read_text(encoding="utf-8"))
    selectors = [outside_brackets(selector) for selector in re.findall(r"([^{};]+)\{", rules)]
    assert [selector for selector in selectors if not re.fullmatch(r"(\.report\b[^,]*|@media .*)", selector)] == []


def test_drawing_a_report_imports_nothing_slow():
    code = "import sys, analyses.report.html; print({'plotly', 'pandas', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_front_comes_before_the_contents_and_links_only_to_what_is_there(results_of):
    lines = [Line(cells=["Deaths", "3"], link="primary", previous={1: out_of(1, 2)}, change="new")]
    lines.append(Line(cells=["Elsewhere", "4"], link="absent", steps={1: Step(output="absent", records=[0])}))
    table = Table(columns=[Heading(label="")] * 2, lines=lines)
    (output,) = results_of(table, Paragraph(text="More.", link="primary")).outputs
    summary = output.model_copy(update={"id": "summary", "number": "", "making": [("Age", "age < 18")]})
    page = body(results_of(front=[summary], provenance={"Plan version": "7"}, plan_fingerprint="f00d"))
    assert page.index('id="output-summary"') < page.index("<nav")
    assert '<a href="#output-primary">Deaths</a> <strong class="report-change">New<' in page
    assert all(words in page for words in ("previously 1/2 (50.0%)", ">See 1.1<", "age &lt; 18", "f00d", "<dd>7<"))
    assert "absent" not in page


def test_each_table_and_figure_links_to_its_files_only_on_a_server(results_of):
    results = results_of(*every_block("A"))
    found = re.findall(r'href="/parts/primary/(.+?)"', body(results, "/parts/"))
    assert " ".join(found) == "0.csv 0.xlsx 1.csv 1.xlsx 2.svg 2.png 3.svg 3.png 5.svg 5.png 5.csv 5.xlsx"
    assert "Download" not in body(results)


def test_a_mark_has_the_same_colour_on_screen_as_in_files():
    styled = re.findall(r"\.report-(\w+) \{ --view: (.+); \}", (ASSETS / "report.css").read_text(encoding="utf-8"))
    assert {word.capitalize(): colour for word, colour in styled} == MARKS
