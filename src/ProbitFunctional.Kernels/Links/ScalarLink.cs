namespace ProbitFunctional.Kernels;

/// <summary>A link from scalar functions: η of μ; μ of η; and that one's first two derivatives.</summary>
internal sealed record ScalarLink(string Name, Func<double, double> Link, Func<double, double> Mean, Func<double, double> Derivative, Func<double, double> Second)
{
    /// <summary>A link of the kernels' own, one row at a time.</summary>
    public static ScalarLink Of(string name, FamilyKernel family)
    {
        double At(double eta, int order)
        {
            Span<double> all = [eta, 0, 0];
            family.Means(all[..1], all[..1], all[1..2], all[2..]);
            return all[order];
        }

        return new(name, family.Link, eta => At(eta, 0), eta => At(eta, 1), eta => At(eta, 2));
    }

    public void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second)
    {
        for (int i = 0; i < eta.Length; i++)
        {
            double at = eta[i];
            Write(Mean, at, mean, i);
            Write(Derivative, at, derivative, i);
            Write(Second, at, second, i);
        }
    }

    private static void Write(Func<double, double> function, double eta, Span<double> target, int index)
    {
        if (!target.IsEmpty)
        {
            target[index] = function(eta);
        }
    }
}
