import csv
import io

import numpy as np

from analyses.report.tidy import results_csv
from analyses.results import Row


def test_numbers_keep_every_digit_and_labels_every_character(results_of):
    label = '=1+1, "so"\nthey say '
    values = [27, 0.1 + 0.2, np.float64(1 / 3), 1e-300, "log-binomial"]
    text = results_csv(results_of(rows=[Row("died", label, "", "Overall", "", "", "n", value) for value in values]))
    header, *rows = csv.reader(io.StringIO(text))
    assert ",".join(header) == "output,variable,level,subgroup,group,comparison,model,statistic,value"
    assert rows[0] == ["primary", "died", label, "", "Overall", "", "", "n", "27"]
    assert [row[-1] for row in rows[1:]] == ["0.30000000000000004", "0.3333333333333333", "1e-300", "log-binomial"]
