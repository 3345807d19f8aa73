import math

from analyses.results import Results

PLAN = """
format: 1
trial: {title: Trial}
tables:
  participants: {id: id, columns: {arm: {type: category, levels: [A, B]}, died: {type: boolean}}}
design: {factors: {treatment: {allocated: arm}}}
models: {exact: {or: [exact]}}
sections: [{title: Deaths, outputs: [{id: deaths, kind: binary, outcomes: [died], measures: [or], models: [exact]}]}]
"""


def test_an_infinite_limit_is_stored_and_read_back(run):
    ran = run(PLAN, participants="id,arm,died\n1,A,0\n2,A,0\n3,B,1\n4,B,0")
    assert ran.value("or_upper") == math.inf
    assert Results.model_validate_json(ran.results.model_dump_json()) == ran.results
