using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>A bound on the size of the third derivative of a row's log-likelihood by η: Constant + Exponential × exp(η).</summary>
internal readonly record struct ThirdDerivativeBound(double Constant, double Exponential);

/// <summary>One tile's bounds.</summary>
/// <param name="Cumulative">The light rows' bounds, rounded up to whole units and summed up to each row.</param>
/// <param name="Unit">That unit.</param>
/// <param name="Growth">The largest ‖u‖ of a light row whose bound has an exponential part.</param>
/// <param name="Heavy">The other rows.</param>
internal sealed record TileBounds(ushort[] Cumulative, double Unit, double Growth, byte[] Heavy);

/// <summary>
/// Each row's bound c = K‖u‖³ / 6, for the bound K on its third derivative at the centre, and its columns u in whitened
/// coordinates. A row is heavy if c or ‖u‖ is over its limit. The result takes two bytes a row.
/// </summary>
/// <param name="Centre">The parameters at which the log-likelihood is expanded.</param>
/// <param name="Axes">The change of the parameters for a unit step along each whitened axis.</param>
/// <param name="LargestBound">The limit on c.</param>
/// <param name="LargestNorm">The limit on ‖u‖.</param>
internal sealed record RemainderBounds(double[] Centre, double[][] Axes, double LargestBound, double LargestNorm) : Pass<List<TileBounds>>
{
    /// <summary>Rounding up adds at most one unit a row, which leaves the sum in range.</summary>
    private const double Units = ushort.MaxValue - Tile.Capacity - 1;

    /// <summary>Covers the rounding of ‖u‖ where a bound is all but attained.</summary>
    private const double Slack = 1.001;

    public override List<TileBounds> Create(Design design) => [];

    public override void Merge(Design design, List<TileBounds> sum, List<TileBounds> more) => sum.AddRange(more);

    [MethodImpl(Compile.Loop)]
    public override void Add(Design design, Tile tile, List<TileBounds> sum)
    {
        Span<double> space = Scratch.Slots(3 + LogLikelihoods.Group), eta = space.Slot(0), bounds = space.Slot(1);
        Span<double> frequencies = Products.Frequencies(tile, space.From(2)), responses = tile.Response, precomputed = tile.Precomputed;
        WriteSquaredNorms(tile, space.From(3), bounds);
        Products.Predict(tile, Centre, eta);
        List<byte> heavy = [];
        double total = 0, growth = 0;
        for (int i = 0; i < tile.Rows; i++)
        {
            (double constant, double exponential) = design.Family.ThirdDerivative(responses[i], precomputed[i]);
            double norm = Math.Sqrt(bounds[i]), third = exponential == 0 ? constant : constant + (exponential * Math.Exp(eta[i]));
            bounds[i] *= Slack / 6 * frequencies[i] * third * norm;
            if (bounds[i] <= LargestBound && norm <= LargestNorm)
            {
                total += bounds[i];
                growth = exponential != 0 && norm > growth ? norm : growth;
            }
            else
            {
                heavy.Add((byte)i);
                bounds[i] = 0;
            }
        }

        // The floor keeps the unit's inverse finite.
        double unit = Math.Max(total / Units, 1e-300), inverse = 1 / unit;
        var cumulative = new ushort[tile.Rows];
        for (int i = 0, units = 0; i < cumulative.Length; i++)
        {
            cumulative[i] = (ushort)(units += double.ConvertToIntegerNative<int>(Math.Ceiling(bounds[i] * inverse)));
        }

        sum.Add(new(cumulative, unit, growth, [.. heavy]));
    }

    private void WriteSquaredNorms(Tile tile, Span<double> parts, Span<double> squares)
    {
        squares.Clear();
        for (int k = 0; k < Axes.Length; k += LogLikelihoods.Group)
        {
            int count = Math.Min(LogLikelihoods.Group, Axes.Length - k);
            LogLikelihoods.CombineMany(tile, Axes.AsSpan(k, count), parts);
            for (int part = 0; part < count; part++)
            {
                Slot.Multiply(parts.Slot(part), parts.Slot(part), parts.Slot(part), tile.Padded);
                Slot.AddScaled(1, parts.Slot(part), squares, tile.Padded);
            }
        }
    }
}
