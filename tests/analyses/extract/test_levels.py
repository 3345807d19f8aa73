from analyses.extract.levels import levels_in


def test_numbers_come_by_size_and_before_words():
    assert levels_in(["b", "10", "2", "-1", "0.5", "0.25", "2", "A"]) == ["-1", "0.25", "0.5", "2", "10", "A", "b"]


def test_numbers_within_words_come_by_size():
    assert levels_in(["Site 10", "site 2", "1st", "Site"]) == ["1st", "Site", "site 2", "Site 10"]


def test_the_order_does_not_depend_on_that_of_the_rows():
    values = ["1", "01", "a", "A", "²", "9" * 5000]
    assert levels_in(values) == levels_in(reversed(values))
