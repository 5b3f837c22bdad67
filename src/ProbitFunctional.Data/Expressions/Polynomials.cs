namespace ProbitFunctional.Formulas;

/// <summary>
/// The columns of poly(). The orthonormal ones follow Stieltjes' recurrence, bₖ₊₁ qₖ₊₁ = (x − aₖ) qₖ − bₖ qₖ₋₁ from
/// q₀ = 1 / b₀. Their state is b₀, a₀, b₁, a₁, …, and last the b of the highest degree.
/// </summary>
internal static class Polynomials
{
    public static int Degree(Node call) => (int)(Literals.Number(call.Argument("degree")) ?? 1);

    public static Operation[] Powers(int degree) =>
        [.. Enumerable.Range(1, degree).Select(k => new Operation((x, _) => Math.Pow(x, k), (x, _) => k * Math.Pow(x, k - 1)))];

    public static Operation[] Orthonormal(double[] state) =>
        [.. Enumerable.Range(1, state.Length / 2).Select(k => new Operation((x, _) => At(state, k, x).Value, (x, _) => At(state, k, x).Derivative))];

    /// <summary>The state for which the columns are orthonormal over the rows. Each degree takes one pass.</summary>
    public static double[] Learn(int degree, WeightedValues values)
    {
        var state = new double[(2 * degree) + 1];
        (state[0], state[1]) = (Math.Sqrt(values.Weight), values.Mean);
        for (int k = 1; k <= degree; k++)
        {
            state[2 * k] = 1;
            double[] sums = values.Sum(new Moments(state, k));
            state[2 * k] = Math.Sqrt(sums[0]);
            if (k < degree)
            {
                state[(2 * k) + 1] = state[1] + (sums[1] / sums[0]);
            }
        }

        return state;
    }

    private static (double Value, double Derivative) At(double[] state, int degree, double x)
    {
        double q = 1 / state[0], before = 0, derivative = 0, derivativeBefore = 0;
        for (int k = 0; k < degree; k++)
        {
            double b = state[2 * k], shifted = x - state[(2 * k) + 1], next = state[(2 * k) + 2];
            (derivative, derivativeBefore) = ((q + (shifted * derivative) - (b * derivativeBefore)) / next, derivative);
            (q, before) = (((shifted * q) - (b * before)) / next, q);
        }

        return (q, derivative);
    }

    /// <summary>Σ w q² and Σ w q² (x − mean), for the polynomial q of one degree.</summary>
    private sealed record Moments(double[] State, int Degree) : ValuePass(2)
    {
        protected override void Add(double x, double weight, double[] sums)
        {
            double q = At(State, Degree, x).Value;
            sums[0] += weight * q * q;
            sums[1] += weight * q * q * (x - State[1]);
        }
    }
}
