"""The tangent that Newton's method uses is the derivative of the residual that it removes."""

import numpy as np
import pytest

import beamstab as bs
from beamstab.analysis.second_order.path import EquilibriumPath
from beamstab.ritz.bands import in_full
from benchmarks import workload


@pytest.mark.parametrize("seed", [0, 4, 13, 27, 116, 194, 196, 233])
@pytest.mark.parametrize("stiffening", [False, True])
def test_the_tangent_is_the_derivative_of_the_residual(seed, stiffening):
    keys = workload.member(seed)
    keys["loads"].append({"type": "distributed", "lateral": 0.2, "level": "top", "eccentricity": 20})
    member = bs.Member.from_dict(keys | {"imperfection": {"shape": "bow", "amplitude": 10}})
    equilibrium = EquilibriumPath(member, stiffening=stiffening).toward(0.5)
    equations, state = equilibrium.equations, equilibrium.state

    def residual(step):
        moved = state._replace(moved=state.moved + equations.derivatives(equations.coefficients(step)))
        return equations.residual(
            moved, state.load, equations.resultants(equations.strains(moved), state.load)
        )[0]

    tangent = in_full(equations.matrix(state))
    # A smooth direction, since the stiffest waves would hide the geometric terms.
    solve = equations.tangent(state)
    direction = solve(solve(np.random.default_rng(seed).normal(size=len(state.unknowns))))
    direction *= 1e-3 * np.abs(state.unknowns).max() / np.abs(direction).max()
    difference = (residual(direction) - residual(-direction)) / 2
    energy = direction @ (tangent @ direction)
    error = difference - tangent @ direction
    assert error @ solve(error) < 1e-6 * energy
    geometric = in_full(equations.matrix(state, elastic=False)) @ direction
    assert geometric @ solve(geometric) > 100 * error @ solve(error)
