namespace ProbitFunctional.Formulas;

/// <summary>Solves f(x) = y for a function that is monotone on an interval, and for as far beyond it as that stays so.</summary>
internal sealed class MonotoneInverse(Func<double, double> function, double least, double most)
{
    /// <summary>Enough to double a step across all finite numbers, or to halve it across them.</summary>
    private const int MostSteps = 4_400;

    private readonly double sign = Math.Sign(function(most) - function(least));

    /// <summary>NaN if the function does not reach the value.</summary>
    public double At(double value)
    {
        double target = sign * value, direction = target < Rising(least) ? -1 : 1;
        double near = least, step = most - least;
        for (int count = 0; count < MostSteps && near + (direction * step) is var far && far != near && !double.IsNaN(target); count++)
        {
            // The last test catches a step across a turning point, as that of x² at 0.
            double reached = Rising(far);
            if (!double.IsFinite(reached) || !(direction * (reached - Rising(near)) > 0) || direction * (reached - Rising(far - (direction * step / 1e6))) < 0)
            {
                step /= 2;
            }
            else if (direction * (reached - target) >= 0)
            {
                return Bisect(Math.Min(near, far), Math.Max(near, far), target);
            }
            else
            {
                (near, step) = (far, Math.Min(2 * step, double.MaxValue / 4));
            }
        }

        return double.NaN;
    }

    private double Rising(double x) => sign * function(x);

    private double Bisect(double low, double high, double target)
    {
        for (double middle; (middle = (low / 2) + (high / 2)) > low && middle < high;)
        {
            (low, high) = Rising(middle) < target ? (middle, high) : (low, middle);
        }

        return high;
    }
}
