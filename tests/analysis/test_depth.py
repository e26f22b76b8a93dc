"""The matrices of a plate, against its energy summed point by point."""

import numpy as np
import pytest

from beamstab.analysis.distortional.depth import depth_of
from beamstab.analysis.distortional.panel import ALONG
from beamstab.kernels import web

DEPTH = depth_of(6, 9, (0.0, 1.0), in_plane=False)
LENGTHS = np.array([[0.7], [2.0], [1.3]])


def doubled_energy(density, q, weights):
    return sum(
        (1 if i == j else 2) * (value * q[i] * q[j] * weights).sum() for (i, j), value in density.items()
    )


def test_entries_that_vary_across_or_are_uniform_or_zero_all_give_their_energy():
    random = np.random.default_rng(0).random
    in_web = {
        (web.V2, web.V2): random((3, 9, 9)),
        (web.V2, web.VEE): random((3, 9, 1)),
        (web.VE, web.VE1): np.zeros((3, 9, 1)),
        (web.VE1, web.VE1): 0.4,
    }
    at_flanges = {(web.V2, web.C1): random((3, 9, 2)), (web.C, web.C): random((3, 1, 1))}
    coefficients = random((3, DEPTH.fields * ALONG.size))
    q_web, q_flanges = DEPTH.derivatives(ALONG, coefficients, LENGTHS)
    along = (LENGTHS * ALONG.weights)[..., None]
    expected = doubled_energy(in_web, q_web, along * DEPTH.basis.weights)
    expected += doubled_energy(at_flanges, q_flanges, along)

    matrices = DEPTH.matrices(ALONG, LENGTHS, [in_web], [at_flanges])
    assert np.einsum("ei,eij,ej", coefficients, matrices, coefficients) == pytest.approx(expected, rel=1e-12)


def test_a_plate_without_stress_has_zero_matrices():
    matrices = DEPTH.matrices(ALONG, LENGTHS, [{(web.V1, web.V1): np.zeros((3, 9, 9))}], [])
    assert matrices.shape == (3, 63, 63)
    assert not matrices.any()
