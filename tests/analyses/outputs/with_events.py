"""A simulated trial of nine people and their events, small enough to count by hand."""

PARTICIPANTS = """
id,arm,took,second,years,treated
1,A,A,X,1,1
2,A,A,Y,1,1
3,A,A,X,0.5,1
4,A,A,Y,1.5,1
5,B,B,X,1,1
6,B,B,Y,0.5,1
7,B,B,X,0.5,1
10,B,B,Y,1,1
9,B,A,X,,0
"""
EVENTS = """
id,organ,term,grade,serious,onset,days,baby,cause
1,Gut,Nausea,Mild,0,2024-02-01,10,1,Drug
1,Gut,Nausea,Severe,1,2024-01-15,9,2,Drug
2,Skin,Rash,,0,2023-12-20,100,1,Other
5,Gut,Nausea,Mild,0,2024-04-02,2,1,Drug
5,Gut,Colic,,0,2024-04-02,,1,Other
5,,,Mild,0,,1,1,Other
6,Skin,Rash,Severe,1,2024-03-01,1.5,1,Drug
7,Skin,Rash,Mild,0,2024-03-09,3,1,Drug
7,Skin,,Mild,0,2024-03-10,3,3,Drug
9,Gut,Nausea,Severe,1,2024-05-01,4,1,Drug
"""
BABIES = """
id,baby,alive
1,1,1
1,2,1
2,1,0
3,1,1
5,1,1
6,1,1
7,1,1
"""
TWO_ARMS = "factors: {treatment: {allocated: arm, received: took}}"
FACTORIAL = "factors: {treatment: {allocated: arm}, other: {allocated: second}}"


def plan(*outputs, design=TWO_ARMS):
    return f"""
    format: 1
    trial: {{title: Simulated trial}}
    tables:
      participants:
        id: id
        columns:
          arm: {{type: category, levels: [A, B]}}
          took: {{type: category, levels: [A, B]}}
          second: {{type: category, levels: [X, Y]}}
          years: {{type: number}}
          treated: {{type: boolean}}
      events:
        id: id
        columns:
          organ: {{type: category}}
          term: {{type: text}}
          grade: {{type: category, levels: [Mild, Moderate, Severe]}}
          serious: {{type: boolean}}
          onset: {{type: date}}
          days: {{type: number}}
          baby: {{type: number}}
          cause: {{type: category, access: closed}}
      babies: {{id: id, columns: {{baby: {{type: number}}, alive: {{type: boolean}}}}}}
    design: {{{design}}}
    populations:
      safety: {{where: treated, arm: received}}
      received: {{arm: received}}
      nobody: {{where: years < 0}}
      one_arm: {{where: "arm = 'A'"}}
    models:
      strict: {{irr: [{{method: poisson, max_variance_to_mean: 0.1}}, poisson]}}
      graded: {{covariates: [grade]}}
    sections:
      - title: Safety
        outputs: [{", ".join(outputs)}]
    """


def tables(**changes):
    return {"participants": PARTICIPANTS, "events": EVENTS, "babies": BABIES} | changes
