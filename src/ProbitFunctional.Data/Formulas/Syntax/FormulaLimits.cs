using System.Globalization;

namespace ProbitFunctional.Formulas;

/// <summary>Bounds on a formula, far above real use, that keep a mistake from exhausting time, memory or the stack.</summary>
internal static class FormulaLimits
{
    public const int Length = 200_000;

    /// <summary>How far parentheses, calls, signs and powers may nest.</summary>
    public const int Depth = 50;

    public const int Terms = 5_000;

    /// <summary>The most variables in one interaction.</summary>
    public const int Order = 32;

    /// <summary>The highest degree of poly().</summary>
    public const int Degree = 20;

    /// <summary>The most knots, or degrees of freedom, of ns().</summary>
    public const int Knots = 100;

    /// <summary>The most terms that an expansion may form on its way, repeats included.</summary>
    public const int Work = 500_000;

    public static string Show(long count) => count.ToString("N0", CultureInfo.InvariantCulture);
}
