"""The reference equations and their mixing once more, in high precision and from the shipped coefficients alone."""

from itertools import combinations

from models.exact import mp, mpf

from frigeos.database.reference import reference_equation, reference_pair


def _nonanalytic(tau, delta, n, a, b, beta, A, B, C, D):
    square = (delta - 1) ** 2
    theta = 1 - tau + A * square ** (1 / (2 * beta))
    return n * (theta**2 + B * square**a) ** b * delta * mp.exp(-C * square - D * (tau - 1) ** 2)


_EXPONENTS = {
    "power": lambda tau, delta, power, c: -c * delta**power,
    "gaussian": lambda tau, delta, eta, eps, beta, gamma: -eta * (delta - eps) ** 2 - beta * (tau - gamma) ** 2,
    "gerg": lambda tau, delta, eta, eps, beta, gamma: -eta * (delta - eps) ** 2 - beta * (delta - gamma),
    "double": lambda tau, delta, power, c, m, k: -c * delta**power - k * tau**m,
    "bell": lambda tau, delta, eta, eps, beta, gamma, b: (
        -eta * (delta - eps) ** 2 + 1 / (beta * (tau - gamma) ** 2 + b)
    ),
}


def surface(terms, tau, delta):
    total = mpf(0)
    for form, rows in terms:
        for row in rows:
            n, t, d, *rest = numbers = list(map(mpf, row))
            if form == "nonanalytic":
                total += _nonanalytic(tau, delta, *numbers)
            else:
                total += n * tau**t * delta**d * mp.exp(_EXPONENTS[form](tau, delta, *rest))
    return total


class ExactReference:
    """The counterpart of a `Mixture` under HEOS: Kunz and Wagner 2012."""

    def __init__(self, mixture):
        names = [component.name for component in mixture.components]
        self.equations = list(map(reference_equation, names))
        self.pairs = {(i, j): reference_pair(names[i], names[j]) for i, j in combinations(range(len(names)), 2)}

    def F(self, T, V, *moles):
        total = sum(map(mpf, moles))
        x = [amount / total for amount in moles]
        Tc, vc = [mpf(one.T_reducing) for one in self.equations], [1 / mpf(one.rho_reducing) for one in self.equations]
        T_r, v_r = (sum(share**2 * value for share, value in zip(x, values, strict=True)) for values in (Tc, vc))
        for (i, j), pair in self.pairs.items():

            def weight(beta, gamma, i=i, j=j):
                return 2 * x[i] * x[j] * beta * gamma * (x[i] + x[j]) / (mpf(beta) ** 2 * x[i] + x[j])

            T_r += weight(pair.beta_T, pair.gamma_T) * mp.sqrt(Tc[i] * Tc[j])
            v_r += weight(pair.beta_v, pair.gamma_v) * (mp.cbrt(vc[i]) + mp.cbrt(vc[j])) ** 3 / 8
        tau, delta = T_r / T, v_r * total / V
        energy = sum(share * surface(one.residual, tau, delta) for share, one in zip(x, self.equations, strict=True))
        energy += sum(x[i] * x[j] * one.F * surface(one.departure, tau, delta) for (i, j), one in self.pairs.items())
        return total * energy
