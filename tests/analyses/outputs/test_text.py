PLAN = """
format: 1
trial: {title: Simulated trial}
tables: {participants: {id: id, columns: {age: {type: number}}}}
sections:
  - title: All
    outputs:
      - {id: words, kind: text, paragraphs: ["<b>Plain</b> text"]}
      - id: question
        kind: estimand
        patients: Adults
        treatments: Drug or placebo
        outcome: Relapse
        summary: Hazard ratio
        intercurrent_events: {Stopping the drug: Treatment policy}
      - {id: ages, kind: summary, title: Ages, variables: age, sap_section: "4.2", prespecified: false, notes: A caveat}
      - {id: changes, kind: deviations, deviations: [{planned: Means, done: Medians, reason: Skewed}]}
"""


def test_the_plans_words_appear_as_text(run):
    html = run(PLAN, participants="id,age\n1,30").html
    for words in ("&lt;b&gt;Plain&lt;/b&gt; text", "Treatment policy", "SAP 4.2", "Not prespecified", "A caveat"):
        assert words in html
    assert "Medians" in html and "Output 1.3: Ages." in html
