"""Estimate any pair's parameters from those of the fitted pairs, by Gaussian-process regression.

Each fluid is a point in a space where fluids of like formula and constants lie close. The main term of k is a
quadratic form in the difference of the two fluids' points (the pairwise kernel of Vert, Qiu and Noble), as in the
theory of regular solutions; its negative directions hold the attraction between acids and bases.
"""

import re
from collections import Counter

import numpy as np
from scipy import linalg, optimize

from frigeos.database import all_fluids

NAMES = [fluid.name for fluid in all_fluids()]
ASSOCIATING = {"R717": 0.5, "R718": 1.5, "heavy water": 1.5, "methanol": 1.0, "ethanol": 0.8, "propylene glycol": 1.0}
OUTLIER_DEGREES = 4  # of Student's t distribution, for the errors of the fitted pairs


def _descriptors(fluid):
    atoms = Counter()
    for element, count in re.findall(r"([A-Z][a-z]?)(\d*)", fluid.formula):
        atoms[element] += int(count or 1)
    organic = fluid.family != "inorganic"
    outer = max(atoms["H"] + atoms["F"] + atoms["Cl"] + atoms["I"], 1)
    hydrogen, fluorine, chlorine = atoms["H"] / outer, atoms["F"] / outer, (atoms["Cl"] + atoms["I"]) / outer
    return [
        np.log(max(fluid.Tc, 100)),
        np.log(fluid.Tc / fluid.pc),
        np.log(max(fluid.pc, 1e6)),
        np.clip(fluid.omega, 0, 0.6),
        fluid.Zc * 10,
        fluorine,
        chlorine,
        2 * np.sqrt(hydrogen * fluorine),  # fluorine makes the hydrogen beside it acidic
        min(2 * atoms["O"] / (atoms["C"] + atoms["O"]), 1) if organic else 0,
        min((2 * atoms["C"] + 2 - outer) / 2 / atoms["C"], 1) if organic else 0,  # double bonds and rings
        ASSOCIATING.get(fluid.name, 0),
        not organic,
    ]


_DESCRIPTORS = np.array([_descriptors(fluid) for fluid in all_fluids()], float)
_DIFFERENCES = (_DESCRIPTORS[:, None] - _DESCRIPTORS[None]) ** 2


def _indices(pairs):
    return np.array([[NAMES.index(name) for name in pair] for pair in pairs]).T


def _covariance(settings, sign, left, right):
    """Between two lists of pairs, for a parameter that takes `sign` when a pair's fluids are swapped."""
    main, rest, _, individuality, *relevance = settings
    distance = np.sqrt(3 * _DIFFERENCES @ np.square(relevance))
    likeness = (1 + distance) * np.exp(-distance) + individuality**2 * np.eye(len(NAMES))  # Matérn, 3/2
    (i, j), (k, m) = left, right
    ik, im, jk, jm = (likeness[rows].take(columns, axis=1) for rows in (i, j) for columns in (k, m))
    difference = ik - im - jk + jm
    if sign < 0:
        return main**2 * difference + rest**2 * (ik * jm - im * jk)
    unlike = np.outer(*(np.sqrt(likeness[a, a] - likeness[a, b]) for a, b in (left, right)))
    return main**2 * difference**2 + rest**2 * unlike * (ik * jm + im * jk)


class Process:
    """One parameter over all pairs. `settings` are the sizes of its two terms and of a pair's own part, the
    individuality of a fluid, and the relevance of each descriptor.
    """

    def __init__(self, sign, pairs, values, errors, trust, settings):
        self.sign, self.known, self.values = sign, _indices(pairs), values
        self.errors, self.trust, self.settings = errors, trust, np.array(settings)
        self.inflation = np.ones(len(values))
        self._discount_outliers()

    def _noise(self, settings):
        return self.errors**2 + settings[2] ** 2 / self.trust

    def _discount_outliers(self):
        signal, usual = _covariance(self.settings, self.sign, self.known, self.known), self._noise(self.settings)
        for _ in range(4):
            noise = usual * self.inflation
            self.inverse = np.linalg.inv(signal + np.diag(noise))
            expected_square = (noise * (self.inverse @ self.values)) ** 2 + noise - noise**2 * self.inverse.diagonal()
            self.inflation = (OUTLIER_DEGREES + expected_square / usual) / (OUTLIER_DEGREES + 1)
        self.own_noise = noise

    def tune(self, count):
        """Choose the first `count` settings by their marginal likelihood."""
        start = np.log(self.settings[:count])

        def loss(logarithms):
            settings = np.r_[np.exp(logarithms), self.settings[count:]]
            matrix = _covariance(settings, self.sign, self.known, self.known)
            root = linalg.cholesky(matrix + np.diag(self._noise(settings) * self.inflation), lower=True)
            whitened = linalg.solve_triangular(root, self.values, lower=True)
            return whitened @ whitened / 2 + np.log(root.diagonal()).sum() + np.sum((logarithms - start) ** 2) / 4

        found = optimize.minimize(loss, start, method="L-BFGS-B", options={"maxiter": 15, "eps": 1e-5})
        self.settings[:count] = np.exp(found.x)
        self._discount_outliers()

    def left_out(self):
        """Each known pair's mean and standard deviation, from the other pairs alone."""
        variance = 1 / self.inverse.diagonal()
        mean = self.values - variance * (self.inverse @ self.values)
        return mean, np.sqrt(variance - self.own_noise + self.settings[2] ** 2)

    def table(self):
        """The estimates of all pairs, as the rows of a lower triangle."""
        weights = self.inverse @ self.values
        rows = ((np.full(i, i), np.arange(i)) for i in range(len(NAMES)))
        return [_covariance(self.settings, self.sign, row, self.known) @ weights for row in rows]


def train(pairs, values, errors, trust, relevance=None):
    """The processes of k, slope and asymmetry. They share the descriptors' relevance, which k sets unless given."""
    processes = []
    for column, (sign, *sizes) in enumerate(((1, 0.15, 0.05, 0.008), (1, 0.03, 0.01, 0.005), (-1, 0.01, 0.02, 0.01))):
        settings = [*sizes, 0.06, *(np.full(_DESCRIPTORS.shape[1], 0.6) if relevance is None else relevance)]
        process = Process(sign, pairs, values[:, column], errors[:, column], trust, settings)
        process.tune(len(settings) if relevance is None else 4)
        relevance = process.settings[4:]
        processes.append(process)
    return processes
