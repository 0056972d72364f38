import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from s1tester.cases.patterns import Equals, Items, OneOf, Scope
from s1tester.cases.statistics import plausible_counts
from tests.cases.support import HEAD, load

FIVE, SIX = {"e-RAB-ID": 5, "cause": "nas/detach"}, {"e-RAB-ID": 6, "cause": "misc/unspecified"}


@pytest.mark.parametrize(
    ("pattern", "fitting", "others"),
    [
        ("present", [[FIVE]], [None]),
        ("absent", [None], [[FIVE]]),
        ("[]", [None], [[FIVE]]),
        ("[{e-RAB-ID: 5}]", [[FIVE]], [None, [SIX], [FIVE, SIX], [FIVE, FIVE], "00"]),
        ("[{e-RAB-ID: 5..6}, {e-RAB-ID: 5}]", [[FIVE, SIX], [SIX, FIVE]], [[SIX, SIX], [FIVE]]),
        ("{contains: [{cause: nas/*}]}", [[SIX, FIVE]], [None, [SIX]]),
        ("{none: {e-RAB-ID: 5}}", [None, [SIX]], [[SIX, FIVE]]),
        ("{each: {e-RAB-ID: {range: [6, 15]}}}", [[SIX, SIX]], [None, [SIX, FIVE]]),
        ("{first: {cause: {nas: detach}}}", [[FIVE, SIX]], [None, [SIX, FIVE]]),
        ("{in-order: [{e-RAB-ID: 5}, {e-RAB-ID: 6}]}", [[FIVE, SIX]], [[SIX, FIVE], [FIVE]]),
        ("{one-of: [absent, [{cause: {not: detach}}]]}", [None, [SIX]], [[FIVE]]),
        ("{contains: {e-RAB-ID: 5}, none: {e-RAB-ID: 6}}", [[FIVE]], [[FIVE, SIX], None]),
    ],
)
def test_matchers(tmp_path, pattern, fitting, others):
    name = "E-RABFailedToSetupListBearerSURes"
    (case,) = load(
        tmp_path, f"{HEAD}steps: [{{expect: E-RABSetupResponse, ies: {{{name}: {pattern}}}}}]"
    )
    for value in fitting + others:
        ies = {} if value is None else {name: value}
        assert case.steps[0].ies.fits(ies, Scope(None)) == (value in fitting), value


def test_a_value_is_saved_from_the_item_that_matched(tmp_path):
    pattern = "[{e-RAB-ID: {save: other}}, {e-RAB-ID: 5}]"
    ies = f"{{E-RABFailedToSetupListBearerSURes: {pattern}}}"
    (case,) = load(
        tmp_path,
        f"{HEAD}steps: [{{expect: E-RABSetupResponse, ies: {ies}}}]",
    )
    scope = Scope(None)
    assert (
        case.steps[0].ies.mismatches({"E-RABFailedToSetupListBearerSURes": [FIVE, SIX]}, scope)
        == []
    )
    assert scope.saved == {"other": 6}


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(st.sets(st.integers(0, 3), min_size=1), min_size=1, max_size=4), st.data())
def test_an_unordered_list_fits_if_any_order_would(choices, data):
    from itertools import permutations

    items = data.draw(st.lists(st.integers(0, 3), min_size=len(choices), max_size=len(choices)))
    pattern = Items([OneOf([Equals(n) for n in allowed]) for allowed in choices], exactly=True)
    some_order = any(all(map(set.__contains__, choices, order)) for order in permutations(items))
    assert pattern.fits(items, Scope(None)) == some_order


@pytest.mark.parametrize(
    ("attempts", "percent", "confidence", "low", "high"),
    # From scipy.stats.binom.interval.
    [
        (100, 50, 95, 40, 60),
        (200, 70, 99.9, 118, 161),
        (200, 1, 99.9, 0, 8),
        (10000, 99, 99, 9873, 9925),
        (20, 100, 99.9, 20, 20),
        (20, 0, 99.9, 0, 0),
    ],
)
def test_plausible_counts(attempts, percent, confidence, low, high):
    assert plausible_counts(attempts, percent, confidence) == range(low, high + 1)
