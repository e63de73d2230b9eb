"""CoolProp's many kinds of term, brought into the few forms of `frigeos.database.reference`."""

from collections import defaultdict


def _rows(block, *names):
    return [list(row) for row in zip(*(block[name] for name in names), strict=True)]


def _powers(rows):
    return [[n, t, d, l, int(l > 0)] for n, t, d, l in rows]  # noqa: E741


def residual_terms(blocks):
    terms = defaultdict(list)
    for block in blocks:
        match block["type"].removeprefix("ResidualHelmholtz"):
            case "Power":
                terms["power"] += _powers(_rows(block, "n", "t", "d", "l"))
            case "Exponential":
                terms["power"] += [[*row[:4], row[4] * (row[3] > 0)] for row in _rows(block, "n", "t", "d", "l", "g")]
            case "Gaussian":
                terms["gaussian"] += _rows(block, "n", "t", "d", "eta", "epsilon", "beta", "gamma")
            case "Lemmon2005":
                for *row, m in _rows(block, "n", "t", "d", "l", "m"):
                    terms["double" if m else "power"].append(_powers([row])[0] + [m, 1] * (m > 0))
            case "DoubleExponential":
                terms["double"] += _rows(block, "n", "t", "d", "ld", "gd", "lt", "gt")
            case "GaoB":
                rows = _rows(block, "n", "t", "d", "eta", "epsilon", "beta", "gamma", "b")
                terms["bell"] += [[*row[:3], -row[3], *row[4:]] for row in rows]
            case "NonAnalytic":
                terms["nonanalytic"] += _rows(block, "n", "a", "b", "beta", "A", "B", "C", "D")
            case other:
                raise ValueError(f"unknown kind of term {other}")
    return dict(terms)


def departure_terms(block):
    count = len(block["n"]) if block["type"] == "Exponential" else block["Npower"]
    terms = {"power": _powers(_rows({"l": [0] * len(block["n"])} | block, "n", "t", "d", "l")[:count])}
    if count < len(block["n"]):
        form = {"GERG-2008": "gerg", "Gaussian+Exponential": "gaussian"}[block["type"]]
        terms[form] = _rows(block, "n", "t", "d", "eta", "epsilon", "beta", "gamma")[count:]
    return terms


def ideal_terms(blocks, T_reducing):
    """The terms of cp0/R. Those that only set the zeros of h and s are left out."""
    powers, waves = defaultdict(float, {0: 1.0}), []
    for block in blocks:
        match block["type"].removeprefix("IdealGasHelmholtz"):
            case "Lead" | "EnthalpyEntropyOffset":
                pass
            case "LogTau":
                powers[0] += block["a"]
            case "CP0Constant":
                powers[0] += block["cp_over_R"]
            case "Power":
                for n, t in _rows(block, "n", "t"):
                    powers[-t] -= n * t * (t - 1)
            case "CP0PolyT":
                for c, t in _rows(block, "c", "t"):
                    powers[t] += c * block["Tc"] ** t
            case "PlanckEinstein":
                waves += [[n, t * T_reducing, 1] for n, t in _rows(block, "n", "t")]
            case "PlanckEinsteinFunctionT":
                waves += [[n, v * T_reducing / block["Tcrit"], 1] for n, v in _rows(block, "n", "v")]
            case "PlanckEinsteinGeneralized" if (block["c"], block["d"]) == ([1], [-1]):
                waves += [[n, -t * T_reducing, 1] for n, t in _rows(block, "n", "t")]
            case "CP0AlyLee":
                constant, sinh, sinh_T, cosh, cosh_T = block["c"]
                powers[0] += constant
                waves += [[sinh, 2 * sinh_T, 1], [cosh, 2 * cosh_T, -1]]
            case other:
                raise ValueError(f"unknown kind of ideal-gas term {other}")
    return {
        "power": [[_short(c), p + 0] for p, c in sorted(powers.items()) if c],
        "einstein": [[_short(n), _short(theta), sign] for n, theta, sign in waves if n],
    }


def _short(value):
    """Without the last digits of a product's rounding."""
    return float(f"{value:.14g}")
