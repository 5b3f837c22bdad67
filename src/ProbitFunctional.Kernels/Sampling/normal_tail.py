"""Writes NormalTail.cs, beside this file. Needs mpmath.

A root of the normal tail is smooth enough to be one polynomial, so the tail takes neither an exponential nor a
division. The polynomial is written as four interleaved Horner chains, which need few registers.
"""
import pathlib

import mpmath as mp

mp.mp.dps = 80
END, SQUARINGS, TERMS, CHAINS = 8.5, 5, 28, 4


def tail(x):
    return mp.ncdf(-(x + 1) * END / 2)


highest_first = [float(c) for c in mp.chebyfit(lambda x: mp.root(tail(x), 2**SQUARINGS), [-1, 1], TERMS)]
error = max(abs(mp.polyval(highest_first, x) ** 2**SQUARINGS / tail(x) - 1) for x in mp.linspace(-1, 1, 1001))

lines = [f"T p{k} = {c!r};" if k < CHAINS else f"p{k % CHAINS} = T.MultiplyAdd(p{k % CHAINS}, x4, {c!r});"
         for k, c in enumerate(highest_first)]
lines.append("T power = T.MultiplyAdd(T.MultiplyAdd(p0, x, p1), x2, T.MultiplyAdd(p2, x, p3));")
lines += ["power *= power;"] * SQUARINGS
body = "\n        ".join(lines)

pathlib.Path(__file__).with_name("NormalTail.cs").write_text(f"""// Written by normal_tail.py.
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The normal tail as a polynomial to the power {2**SQUARINGS}.</summary>
internal static class NormalTail<T>
    where T : struct, ILanes<T>
{{
    /// <summary>From here on, one less the tail rounds to one.</summary>
    public const double End = {END};

    /// <summary>Φ(−z) for z from 0 to <see cref="End"/>. Relative error {float(error):.0e}.</summary>
    [MethodImpl(Compile.Inline)]
    public static T At(T z)
    {{
        T x = T.MultiplyAdd(z, 2 / End, -1.0), x2 = x * x, x4 = x2 * x2;
        {body}
        return power;
    }}
}}
""", encoding="utf-8")
