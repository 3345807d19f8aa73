import math

import pytest

from analyses.display.numbers import numbers, out_of, share, with_limits


@pytest.mark.parametrize(
    ("pattern", "value", "text"),
    [
        ("{}", 19435, "19,435"),
        ("{}", 2.5, "3"),
        ("{2}", 2.675, "2.68"),
        ("{1}", -0.25, "−0.3"),
        ("{1}", -0.01, "0.0"),
        ("{1%}", 0.0625, "6.3%"),
        ("{1pp}", -0.078, "−7.8"),
        ("{3g}", 0.012345, "0.0123"),
        ("{r}", 0.0042, "0.0042"),
        ("{p}", 0.0009, "<0.001"),
        ("{p}", 0.0456, "0.046"),
        ("{2}", math.nan, "–"),
        ("{2}", math.inf, "–"),
    ],
)
def test_patterns(pattern, value, text):
    assert str(numbers(pattern, value)) == text


def test_no_percentage_of_nobody():
    shown = [share(27, 295), out_of(27, 295), share(0, 0), out_of(0, 0)]
    assert list(map(str, shown)) == ["27 (9.2%)", "27/295 (9.2%)", "0", "0/0"]


def test_only_a_limit_is_shown_as_infinite():
    assert str(with_limits("{r}", 2, 0.5, float("inf"))) == "2.00 (0.50 to ∞)"
    assert str(with_limits("{1pp}", None, None, -0.01)) == "– (−∞ to −1.0)"
