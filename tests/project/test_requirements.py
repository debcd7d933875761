import pytest
from packaging.requirements import Requirement

from tests.pages import ROOT


@pytest.mark.parametrize(("machine", "newer"), [("x86_64", False), ("arm64", True)])
def test_an_intel_mac_gets_the_last_numba_with_wheels_for_it(machine, newer):
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    numba = [Requirement(line) for line in lines if line.startswith("numba")]
    limits = [r.specifier for r in numba if not r.marker or r.marker.evaluate(mac)]
    assert all("0.62.1" in limit for limit in limits)
    assert all("0.63.0" in limit for limit in limits) == newer
