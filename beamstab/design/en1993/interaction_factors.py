"""The interaction factors of EN 1993-1-1, Annex B, Tables B.1 and B.2. Each is added to a working, and returned.

n is N_Ed over the buckling resistance about the axis in question. Above 1, where the member fails anyway, it is
taken as 1, so that no factor can turn negative.
"""

from typing import Literal

from beamstab.design.working import Working

Basis = Literal["plastic", "elastic", "between"]
"""The column of the tables: classes 1 and 2, or 3 and 4. An interpolated class 3 takes the greater of the two."""
Row = Literal["I", "hollow", "other"]
"""The row for kzz in classes 1 and 2. Any other section takes the greater of the two, which cross at λz = 0.4."""


def _greatest(
    working: Working, symbol: str, basis: Basis, plastic: tuple[float, str], elastic: tuple[float, str]
) -> float:
    """Adds the factor of the column that applies. `plastic` and `elastic` are its value and its formula in each."""
    value, formula = {"plastic": plastic, "elastic": elastic, "between": max(plastic, elastic)}[basis]
    return working.add(symbol, value, formula=formula)


def _bounded(symbol: str, n: float) -> tuple[float, str]:
    return (n, symbol) if n <= 1 else (1.0, f"min({symbol}, 1)")


def k_yy(working: Working, basis: Basis, C_my: float, lambda_y: float, n_y: float) -> float:
    """The factor on My in Eq. (6.61)."""
    n, symbol = _bounded("n_y", n_y)
    plastic = C_my * (1 + min(lambda_y - 0.2, 0.8) * n), f"C_my·(1 + min(lambda_y − 0.2, 0.8)·{symbol})"
    elastic = C_my * (1 + 0.6 * min(lambda_y, 1) * n), f"C_my·(1 + 0.6·min(lambda_y, 1)·{symbol})"
    return _greatest(working, "k_yy", basis, plastic, elastic)


def k_zz(working: Working, basis: Basis, row: Row, C_mz: float, lambda_z: float, n_z: float) -> float:
    """The factor on Mz in Eq. (6.62)."""
    n, symbol = _bounded("n_z", n_z)
    of_i = C_mz * (1 + min(2 * lambda_z - 0.6, 1.4) * n), f"C_mz·(1 + min(2·lambda_z − 0.6, 1.4)·{symbol})"
    of_hollow = C_mz * (1 + min(lambda_z - 0.2, 0.8) * n), f"C_mz·(1 + min(lambda_z − 0.2, 0.8)·{symbol})"
    plastic = {"I": of_i, "hollow": of_hollow, "other": max(of_i, of_hollow)}[row]
    elastic = C_mz * (1 + 0.6 * min(lambda_z, 1) * n), f"C_mz·(1 + 0.6·min(lambda_z, 1)·{symbol})"
    return _greatest(working, "k_zz", basis, plastic, elastic)


def k_yz(working: Working, basis: Basis, kzz: float) -> float:
    """The factor on Mz in Eq. (6.61)."""
    return _greatest(working, "k_yz", basis, (0.6 * kzz, "0.6·k_zz"), (kzz, "k_zz"))


def k_zy_without_twist(working: Working, basis: Basis, kyy: float) -> float:
    """The factor on My in Eq. (6.62), for a member that cannot twist: Table B.1."""
    return _greatest(working, "k_zy", basis, (0.6 * kyy, "0.6·k_yy"), (0.8 * kyy, "0.8·k_yy"))


def k_zy(working: Working, basis: Basis, C_mLT: float, lambda_z: float, n_z: float, lambda_u: float) -> float:
    """The same for a member that can: Table B.2. `lambda_u` is λz under uniform compression."""
    n, symbol = _bounded("n_z", n_z)
    relief = min(lambda_z, 1) * n / (C_mLT - 0.25)
    term = f"min(lambda_z, 1)·{symbol}/(C_mLT − 0.25)"
    plastic = 1 - 0.1 * relief, f"1 − 0.1·{term}"
    if lambda_u < 0.4:
        plastic = min(plastic, (0.6 + lambda_u, "0.6 + lambda_u"))
    return _greatest(working, "k_zy", basis, plastic, (1 - 0.05 * relief, f"1 − 0.05·{term}"))
