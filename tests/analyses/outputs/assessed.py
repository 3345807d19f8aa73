"""A small trial with laboratory results, whose every number can be worked out by eye."""

PEOPLE = "id,arm,other,start\n1,A,X,2024-01-10\n2,A,Y,2024-01-10\n3,B,X,2024-01-10\n4,B,Y,\n"
HEADER = "id,test,visit,taken,result,low,high,grade\n"
LABS = (
    HEADER
    + """\
1,ALT,Screening,2024-01-01,50,10,40,Severe
1,ALT,Day 1,2024-01-10,20,10,40,None
1,ALT,Week 2,2024-01-23,130,10,40,Severe
1,ALT,Week 12,2024-04-02,40,10,40,Mild
2,ALT,Week 12,2024-04-02,45,10,40,None
2,ALT,Screening,2024-01-02,30,10,40,Mild
2,ALT,Day 1,2024-01-10,,10,40,
2,ALT,Week 2,2024-01-24,<8,10,40,Mild
3,ALT,Day 1,2024-01-10,60,,40,None
3,ALT,,2024-02-10,30,,40,Mild
4,ALT,Screening,2024-01-03,25,10,40,None
"""
)
DATED = "table: labs, parameter: test, date: taken, start: start"
DESIGNS = {
    "one arm": "{}",
    "two arms": "{treatment: {allocated: arm}}",
    "factorial": "{treatment: {allocated: arm}, second: {allocated: other}}",
}


def plan(*outputs, design="two arms", visits=", levels: [Screening, Day 1, Week 2, Week 12]"):
    listed = ", ".join(f"{{id: out{number}, {output}}}" for number, output in enumerate(outputs))
    return f"""
        format: 1
        trial: {{title: Test}}
        tables:
          participants:
            id: id
            columns:
              arm: {{type: category, levels: [A, B]}}
              other: {{type: category, levels: [X, Y]}}
              start: {{type: date}}
          labs:
            id: id
            columns:
              test: {{type: category}}
              visit: {{type: category{visits}}}
              taken: {{type: date}}
              result: {{type: text}}
              low: {{type: number}}
              high: {{type: number}}
              grade: {{type: category, levels: [None, Mild, Severe]}}
        design: {{factors: {DESIGNS[design]}}}
        sections: [{{title: Safety, open: true, outputs: [{listed}]}}]
        """


def results(*rows):
    """Each row is a participant, a visit, a date and a result."""
    return HEADER + "".join(f"{person},ALT,{visit},{date},{value},10,40,\n" for person, visit, date, value in rows)
