using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Benchmarks;

/// <summary>One pass over the rows, beside the time to read them and the time for its multiply-adds at the machine's peak.</summary>
internal static class Limits
{
    private const int Rounds = 10_000_000, Chains = 12;

    public static void Run()
    {
        double peak = Wide.IsSupported ? Peak<Wide>() : Peak<Native>();
        Console.WriteLine($"Peak: {peak / 1e9:F1} billion multiply-adds a second on {Environment.ProcessorCount} cores.\n");
        Console.WriteLine("| Probit | Reading the design | Multiply-adds at the peak | Pass for the score | Pass with X′WX | Making the model | Fitting it |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach ((int rows, int p) in new[] { (1_000_000, 20), (100_000, 200) })
        {
            var data = Simulated.Draw(Family.Probit, rows, p);
            Model model = data.ToModel();
            double[] at = [.. model.Fit().State.Coefficients];
            double[] times =
            [
                Timing.Median(() => model.Design.Sum(new ReadingPass())).Seconds,
                (double)rows * ((p * (p + 1) / 2) + (3 * p)) / peak,
                Timing.Median(() => Likelihood.Evaluate(model.Design, at, InformationKind.None).LogLikelihood).Seconds,
                Timing.Median(() => Likelihood.Evaluate(model.Design, at, InformationKind.Expected).LogLikelihood).Seconds,
                Timing.Median(() => data.ToModel().Rows).Seconds,
                Timing.Median(() => model.Fit().Iterations).Seconds,
            ];
            Console.WriteLine($"| {rows:N0} × {p} | {string.Join(" | ", times.Select(Timing.Text))} |");
        }
    }

    [MethodImpl(Compile.Loop)]
    private static double Read(Span<double> values)
    {
        Vector<double> bits = default;
        foreach (Vector<double> value in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            bits |= value;
        }

        return bits[0];
    }

    private static double Peak<T>()
        where T : struct, ILanes<T>
    {
        double seconds = Timing.Median(() => Parallel.For(0, Environment.ProcessorCount, core => Spin<T>(core + 1.0, 0.5))).Seconds;
        return (double)Environment.ProcessorCount * Rounds * Chains * T.Count / seconds;
    }

    /// <summary>Independent chains, enough to hide the instruction's latency.</summary>
    [MethodImpl(Compile.Loop)]
    private static T Spin<T>(T x, T y)
        where T : struct, ILanes<T>
    {
        T a = 1.0, b = 2.0, c = 3.0, d = 4.0, e = 5.0, f = 6.0, g = 7.0, h = 8.0, i = 9.0, j = 10.0, k = 11.0, l = 12.0;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c) = (T.MultiplyAdd(a, y, x), T.MultiplyAdd(b, y, x), T.MultiplyAdd(c, y, x));
            (d, e, f) = (T.MultiplyAdd(d, y, x), T.MultiplyAdd(e, y, x), T.MultiplyAdd(f, y, x));
            (g, h, i) = (T.MultiplyAdd(g, y, x), T.MultiplyAdd(h, y, x), T.MultiplyAdd(i, y, x));
            (j, k, l) = (T.MultiplyAdd(j, y, x), T.MultiplyAdd(k, y, x), T.MultiplyAdd(l, y, x));
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }

    private sealed record ReadingPass : ArrayPass
    {
        public override void Add(Design design, Tile tile, double[] sum) => sum[0] += Read(tile.Values);

        protected override int Length(Design design) => 1;
    }
}
