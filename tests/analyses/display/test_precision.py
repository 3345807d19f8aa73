import numpy as np
import pytest

from analyses.display.precision import judged_decimals


@pytest.mark.parametrize(
    ("values", "decimals"),
    [
        ([], 0),
        ([0, 0, np.nan], 0),
        ([61, 72, 55], 0),
        ([1.5, 2.0, np.nan], 1),
        (np.float32([1.1, 2.3, 4.7]), 1),
        ([22.857142, 31.020408, 27.777777], 1),
        ([0.00123456, 0.00345678], 5),
        ([7.351, 7.402, 7.449], 3),
        ([3200.25, 2875.75], 0),
        ([100 / 3] * 7, 1),
    ],
)
def test_decimals_follow_the_data_but_not_beyond_use(values, decimals):
    assert judged_decimals(np.array(values, dtype=float)) == decimals
