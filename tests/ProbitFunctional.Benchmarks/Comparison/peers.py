"""peers.py WORK FILE WIDTH: times the Python peers on rows of WIDTH doubles, y first, and prints a line of JSON for each."""

import json
import sys
import time
import warnings

import numpy as np
import statsmodels.api as sm
from sklearn.linear_model import LogisticRegression


def repeat(work, least_runs, least_seconds):
    times = []
    while len(times) < least_runs or sum(times) < least_seconds:
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return times, result


def report(name, work):
    repeat(work, 1, 1)
    times, (estimates, errors) = repeat(work, 5, 2)
    print(json.dumps({"Name": name, "Seconds": np.median(times), "Estimates": list(estimates), "Errors": list(errors)}))


def statsmodels(model, design, y):
    fit = model(y, design).fit(disp=False)
    return fit.params, fit.bse


def scikit_learn(solver, x, y):
    fit = LogisticRegression(penalty=None, solver=solver).fit(x, y)
    return [*fit.intercept_, *fit.coef_[0]], []


def main(work, path, width):
    rows = np.fromfile(path).reshape(-1, int(width))
    y, x = rows[:, 0].copy(), rows[:, 1:].copy()
    if work == "Logit":
        # newton-cg complains of rounding in its last line search. The caller checks the answers.
        warnings.filterwarnings("ignore", message=".*line search")
        for solver in ["lbfgs", "newton-cg", "newton-cholesky"]:
            report(f"scikit-learn {solver}", lambda: scikit_learn(solver, x, y))
        return
    if work == "Category":
        x = np.hstack([x[:, :-1], x[:, -1:] == np.unique(x[:, -1])[1:]])
    design = sm.add_constant(x)
    report("statsmodels", lambda: statsmodels(sm.Poisson if work == "Poisson" else sm.Probit, design, y))


if __name__ == "__main__":
    main(*sys.argv[1:])
