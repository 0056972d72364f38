"""The four core procedures, and whole handovers with data, against srsENB and srsUE."""

import pytest

from tests.srsran import lab
from tests.srsran.expected import TWO_ENBS, VERDICTS, check, check_data_around_handovers

pytestmark = lab.MARKS


@pytest.mark.parametrize("turn", [1, 2, 3])
def test_the_verdicts_are_those_of_the_standard(tmp_path, turn):
    only = [word for name in VERDICTS for word in ("--only", name)]
    results = lab.run(tmp_path, "testcases", *only, "--shuffle", str(turn))
    assert results.keys() == VERDICTS.keys()
    for result in results.values():
        check(result)


def test_the_ue_moves_between_two_enbs_with_its_data(tmp_path):
    only = [word for name in TWO_ENBS for word in ("--only", name)]
    results = lab.run(tmp_path, "testcases", *only, profile=lab.TWO_ENBS)
    assert results.keys() == TWO_ENBS.keys()
    for result in results.values():
        check(result)
    check_data_around_handovers(results["S1H-060"])
