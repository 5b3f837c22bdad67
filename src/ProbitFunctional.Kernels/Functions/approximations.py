"""Writes Approximations.cs, beside this file. Needs mpmath.

Each polynomial interpolates its function at Chebyshev nodes, and is written out by Estrin's scheme, whose short
chains of dependent operations keep the vector units busy.
"""
import pathlib

import mpmath as mp

mp.mp.dps = 120
HAZARD_PIVOT = 5


def exp_remainder(r):
    return (mp.expm1(r) - r) / r**2 if abs(r) > 1e-30 else mp.mpf(1) / 2


def atanh_ratio(q):
    return 2 * mp.atanh(mp.sqrt(q)) / mp.sqrt(q) if q > 0 else mp.mpf(2)


def hazard_excess(x):
    t = (x + 1) / 2
    if t == 0:
        return mp.mpf(1) / HAZARD_PIVOT
    z = HAZARD_PIVOT / t - HAZARD_PIVOT
    return (mp.npdf(z) / mp.ncdf(-z) - z) / t


def method(name, summary, function, low, high, terms):
    coefficients = [float(c) for c in reversed(mp.chebyfit(function, [low, high], terms))]
    grid = mp.linspace(low, high, 1001)
    error = max(abs(mp.polyval(coefficients[::-1], x) / function(x) - 1) for x in grid)
    lines, level, power, count = [], [repr(c) for c in coefficients], 1, 0
    while len(level) > 1:
        x = "x" if power == 1 else f"x{power}"
        paired = []
        for i in range(0, len(level) - 1, 2):
            lines.append(f"T p{count} = T.MultiplyAdd({level[i + 1]}, {x}, {level[i]});")
            paired.append(f"p{count}")
            count += 1
        level = paired + level[2 * len(paired):]
        power *= 2
        if len(level) > 1:
            lines.append(f"T x{power} = {x} * {x};")
    lines.append(f"return {level[0]};")
    body = "".join(f"        {line}\n" for line in lines)
    return (f"    /// <summary>{summary} Relative error {float(error):.0e}.</summary>\n"
            f"    [MethodImpl(Compile.Inline)]\n    public static T {name}(T x)\n    {{\n{body}    }}\n")


METHODS = [
    method("ExpRemainder", "(eˣ − 1 − x) / x² for |x| ≤ ½ log 2.", exp_remainder, -0.3466, 0.3466, 11),
    method("AtanhRatio", "2 atanh(s) / s, where x = s² ≤ (3 − 2√2)².", atanh_ratio, 0, 0.02944, 8),
    method("HazardExcess", "(φ(z) / Φ(−z) − z) / t for z ≥ 0, where t = pivot / (pivot + z) and x = 2t − 1.",
           hazard_excess, -1, 1, 28),
]
pathlib.Path(__file__).with_name("Approximations.cs").write_text(
    "// Written by approximations.py.\nusing System.Runtime.CompilerServices;\n\nnamespace ProbitFunctional.Kernels;\n\n"
    "/// <summary>The polynomials behind the special functions.</summary>\n"
    "internal static class Approximations<T>\n    where T : struct, ILanes<T>\n{\n"
    f"    public const double HazardPivot = {HAZARD_PIVOT};\n\n" + "\n".join(METHODS) + "}\n", encoding="utf-8")
