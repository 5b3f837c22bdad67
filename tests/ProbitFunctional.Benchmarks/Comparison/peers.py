"""peers.py FAMILY FILE WIDTH FASTEST: times the Python peers on rows of WIDTH doubles, y first, and prints a line of JSON for each.

A peer that warms up at three times the fastest time so far is out of the race.
"""

import json
import sys
import time
import warnings
from importlib.metadata import version

import numpy as np
import statsmodels.api as sm
from glum import GeneralizedLinearRegressor
from sklearn.linear_model import LogisticRegression


def repeat(work, least_runs, least_seconds):
    times = []
    while len(times) < least_runs or sum(times) < least_seconds:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return times, result


def statsmodels(model, design, y):
    fit = model(y, design).fit(disp=False)
    return fit.params, fit.bse


def scikit_learn(solver, x, y):
    fit = LogisticRegression(C=np.inf, solver=solver).fit(x, y)
    return [*fit.intercept_, *fit.coef_[0]], []


def glum(family, x, y):
    fit = GeneralizedLinearRegressor(family=family, alpha=0).fit(x, y)
    return [fit.intercept_, *fit.coef_], []


def main(family, path, width, fastest):
    fastest = float(fastest)
    rows = np.fromfile(path).reshape(-1, int(width))
    y, x = rows[:, 0].copy(), rows[:, 1:].copy()
    design, by_column = sm.add_constant(x), np.asfortranarray(x)

    # newton-cg complains of rounding in its last line search. The caller checks the answers.
    warnings.filterwarnings("ignore", message=".*line search")
    solvers = ["lbfgs", "newton-cholesky", "newton-cg"] if family == "Logit" else []
    peers = [(f"scikit-learn {version('scikit-learn')} {solver}", lambda solver=solver: scikit_learn(solver, x, y)) for solver in solvers]
    if family != "Probit":
        peers.append((f"glum {version('glum')}", lambda: glum("poisson" if family == "Poisson" else "binomial", by_column, y)))
    peers.append((f"statsmodels {version('statsmodels')}", lambda: statsmodels(getattr(sm, family), design, y)))
    for name, work in peers:
        if min(repeat(work, 1, 1)[0]) < 3 * fastest:
            times, (estimates, errors) = repeat(work, 5, 2)
            fastest = min(fastest, np.median(times))
            print(json.dumps({"Name": name, "Seconds": np.median(times), "Estimates": list(estimates), "Errors": list(errors)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
