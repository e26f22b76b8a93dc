import math

import pytest

from beamstab.ritz.limit_factor import limit_factor

CASES = {
    "linear": (lambda factor: 0.2 + 4 * factor, 0.2),
    "nearly used up by constant loads": (lambda factor: 0.99999 + 1e-6 * factor**2, 10**0.5),
    "amplified": (lambda factor: 0.01 * factor / (1 - factor / 3) if factor < 3 else math.inf, 300 / 103),
    "concave": (lambda factor: (factor / 7) ** 0.5, 7.0),
    "with a jump": (lambda factor: 0.1 * factor if factor < 2.5 else math.inf, 2.5),
}


@pytest.mark.parametrize(("utilisation", "limit"), CASES.values(), ids=CASES)
def test_the_limit_is_found_to_its_tolerance(utilisation, limit):
    found = limit_factor(lambda factor: (factor, utilisation(factor)), 1.0, lambda factor: 2 * factor)
    assert found == pytest.approx(limit, rel=2e-7)
