"""The four core procedures against srsENB and srsUE, three times over."""

import pytest

from tests.srsran import lab
from tests.srsran.expected import VERDICTS, check

pytestmark = lab.MARKS


@pytest.mark.parametrize("turn", [1, 2, 3])
def test_the_verdicts_are_those_of_the_standard(tmp_path, turn):
    only = [word for name in VERDICTS for word in ("--only", name)]
    results = lab.run(tmp_path, "testcases", *only, "--shuffle", str(turn))
    assert results.keys() == VERDICTS.keys()
    for result in results.values():
        check(result)
