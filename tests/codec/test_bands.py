"""The table of bands."""

from itertools import pairwise

import pytest

from s1tester.codec.bands import BANDS, Carrier, band_of, carrier


def test_channel_numbers_rise_with_the_band_and_do_not_overlap():
    for lower, higher in pairwise(BANDS.values()):
        assert lower.earfcns[-1] < higher.earfcns[0]
    paired = [band for band in BANDS.values() if band.duplex == "fdd"]
    for lower, higher in pairwise(paired):
        assert lower.uplink_earfcns[-1] < higher.uplink_earfcns[0]
    assert [b.number for b in paired if len(b.earfcns) != len(b.uplink_earfcns)] == [66, 70]


@pytest.mark.parametrize(
    ("earfcn", "number"), [(0, 1), (3350, 7), (40620, 41), (55990, 48), (66886, 66), (68935, 71)]
)
def test_the_band_of_an_earfcn(earfcn, number):
    assert band_of(earfcn).number == number


@pytest.mark.parametrize("earfcn", [5000, 18000, 65535, 262143])
def test_an_earfcn_of_no_band(earfcn):
    assert band_of(earfcn) is None


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ((7, 3350), Carrier(7, 3350, 21350, False)),
        ((7, 300), Carrier(7, 3100, 21100, False)),
        ((30, 9820), Carrier(30, 9820, 27710, False)),
        ((41, None), Carrier(41, 40620, 40620, True)),
        ((66, 66886), Carrier(66, 66886, 132422, False)),
        ((66, 67300), Carrier(66, 67300, 132322, False)),
        ((200, None), Carrier(1, 300, 18300, False)),
        ((200, 200000), Carrier(200, 200000, 200000, False)),
    ],
)
def test_a_carrier_lies_in_its_band(asked, expected):
    assert carrier(*asked) == expected
