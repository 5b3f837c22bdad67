"""Writes reference.csv, beside this file: each family's terms to 17 digits, from 400-digit arithmetic. Needs mpmath."""
import pathlib
import random

import mpmath as mp

mp.mp.dps = 400
random.seed(1)


def probit(eta, y):
    sign = 2 * y - 1
    t = sign * eta
    ratio = mp.npdf(t) / mp.ncdf(t)
    log = mp.log(mp.ncdf(t)) if t < 0 else mp.log1p(-mp.ncdf(-t))
    return log, sign * ratio, ratio * mp.npdf(t) / mp.ncdf(-t), ratio * (ratio + t)


def logit(eta, y):
    sign = 2 * y - 1
    weight = 1 / (2 + mp.exp(eta) + mp.exp(-eta))
    return -mp.log1p(mp.exp(-sign * eta)), sign / (1 + mp.exp(sign * eta)), weight, weight


def cloglog(eta, y):
    u = mp.exp(eta)
    slope = u / mp.expm1(u)
    if y == 0:
        return -u, -u, u * slope, u
    return mp.log(-mp.expm1(-u)) if u < 1 else mp.log1p(-mp.exp(-u)), slope, u * slope, slope * (slope + u - 1)


def poisson(eta, y):
    mu = mp.exp(eta)
    return y * (eta - mp.log(max(y, 1))) - mu + y, y - mu, mu, mu


def spread(low, high, count):
    return [float(f"{random.uniform(low, high):.6g}") for _ in range(count)]


def both_signs(values):
    return values + [-value for value in values]


NEAR = both_signs([1e-300, 1e-9, 0.34657, 0.34658]) + [0.0] + spread(-3, 3, 30)
POINTS = [
    ("Probit", probit, (0, 1), NEAR + spread(-38, 38, 70) + both_signs([37.5, 37.6, 40.0, 1e3, 1e8])),
    ("Logit", logit, (0, 1), NEAR + spread(-45, 45, 25) + spread(-708, 708, 15) + both_signs([708.0, 1e4])),
    ("CLogLog", cloglog, (0, 1), NEAR + spread(-45, 0, 25) + spread(3, 6.6, 20) + [-2.3025, -2.3026, 6.575, -700.0, 12.0]),
    ("Poisson", poisson, (0, 7, 10**9), NEAR[:20] + spread(-600, 600, 10) + spread(-20, 30, 10)),
]
LINES = ["family,eta,y,logLikelihood,slope,expected,observed"]
for name, terms, responses, etas in POINTS:
    for eta in etas:
        LINES += [",".join([name, repr(eta), str(y)] + [repr(float(v)) for v in terms(mp.mpf(eta), y)]) for y in responses]
pathlib.Path(__file__).with_name("reference.csv").write_text("\n".join(LINES) + "\n", encoding="utf-8")
