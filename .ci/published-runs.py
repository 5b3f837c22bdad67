"""published-runs.py FOLDER COMMAND...: the explicit methods take the published number of steps to the published estimates."""

import json
import subprocess
import sys

# File, formula, options, iterations, estimates, and the decimals that were published.
RUNS = [
    ("logit100", "y ~ x", "--family logit --method fisher", 5, [-0.8933688, 0.7852032], 7),
    ("logit100", "y ~ x", "--family logit --method irls", 5, [-0.8933688, 0.7852032], 7),
    ("probit100", "y ~ x", "--method fisher", 6, [-0.7863460, 0.8041782], 7),
    ("five-rows", "y ~ x1 + x2", "--method newton --start 0.1,0.1,0.1", 5, [-1.5463, 0.7778, -0.0971], 4),
]

folder, *command = sys.argv[1:]
failures = 0
for name, formula, options, iterations, estimates, decimals in RUNS:
    arguments = ["fit", f"{folder}/{name}.csv", "--formula", formula, *f"{options} --stop absolute --tolerance 1e-6 --json".split()]
    fit = json.loads(subprocess.run(command + arguments, capture_output=True, check=True).stdout)
    found = fit["iterations"], [round(coefficient["estimate"], decimals) for coefficient in fit["coefficients"]]
    if found != (iterations, estimates):
        failures += 1
        print(f"{name} {options}: found {found}, but {(iterations, estimates)} was published")
print(f"Published runs: {len(RUNS) - failures} passed, {failures} failed")
sys.exit(failures > 0)
