using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A row as a condition on a direction d of the coefficients along which the likelihood never falls: a·d ≥ 0 if the
/// row's likelihood is one-sided, and a·d = 0 if it has a peak.
/// </summary>
internal sealed record Condition(double[] Normal, bool IsEquality);

/// <summary>How the rows lie to a direction. A condition's margin is a·d / ‖a‖, where each parameter is in its own unit.</summary>
internal sealed class SeparationScan
{
    // A margin counts as positive when it is this many times the rounding error.
    private const double Clearly = 16;

    // Enough tiles to find a column's usual size.
    private const int TilesForUnits = 16;

    private readonly PriorityQueue<Condition, double> broken = new();
    private readonly int most;

    private SeparationScan(int parameters) => (Pull, most) = (new double[parameters], (2 * parameters) + 64);

    /// <summary>The number of one-sided conditions with a clearly positive margin.</summary>
    public long Positive { get; private set; }

    /// <summary>The number of rows that have such a condition.</summary>
    public long PositiveRows { get; private set; }

    /// <summary>The number of conditions of any kind.</summary>
    public long Count { get; private set; }

    /// <summary>Σ a / ‖a‖ over the other one-sided conditions.</summary>
    public double[] Pull { get; }

    /// <summary>The conditions that the direction breaks worst.</summary>
    public Condition[] Broken => [.. broken.UnorderedItems.Select(item => item.Element)];

    /// <summary>One over each column's median size where it is not zero, so that no outlier sets the unit.</summary>
    public static double[] InverseUnits(Design design)
    {
        List<double>[] sizes = design.Subsample(((design.Tiles - 1) / TilesForUnits) + 1).Sum(new SizesPass());
        return [.. sizes.Select((column, j) =>
        {
            column.Sort();
            double unit = column.Count > 0 ? column[(column.Count - 1) / 2] : design.Totals.Extents[j];
            return unit > 0 ? Math.ScaleB(1, -Math.ILogB(Math.Max(unit, 1e-100))) : 0;
        })];
    }

    /// <param name="design">The rows.</param>
    /// <param name="inverseUnits">Each parameter's factor; zero leaves it out.</param>
    /// <param name="direction">In those units, and of length 1 or 0.</param>
    /// <param name="rounding">Margins of this size are ties.</param>
    public static SeparationScan Along(Design design, double[] inverseUnits, double[] direction, double rounding)
    {
        SeparationScan scan = design.Sum(new ScanPass(inverseUnits, [.. direction.Select((d, j) => d * inverseUnits[j])], rounding));
        for (int j = 0; j < inverseUnits.Length; j++)
        {
            scan.Pull[j] *= inverseUnits[j];
        }

        return scan;
    }

    private static void SquaredLengths(Tile tile, ReadOnlySpan<double> inverseUnits, Span<double> lengths, Span<double> squares)
    {
        RowLayout layout = tile.Layout;
        lengths.Clear();
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            double factor = inverseUnits[layout.Dense[slot]];
            Slot.Multiply(tile.Values.Slot(slot), tile.Values.Slot(slot), squares, tile.Padded);
            Slot.AddScaled(factor * factor, squares, lengths, tile.Padded);
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            for (int i = 0; i < tile.Rows; i++)
            {
                double x = tile.RunValues(run)[i] * inverseUnits[layout.Runs[run].First + (int)tile.RunPositions(run)[i]];
                lengths[i] += x * x;
            }
        }
    }

    private static double[] Normal(Design design, Tile tile, int row, RowCondition condition, double[] inverseUnits)
    {
        int p = design.Columns, blocks = design.Family.Blocks;
        var normal = new double[design.Parameters];
        foreach ((int predictor, double sign) in (ReadOnlySpan<(int, double)>)[(condition.Rising, 1), (condition.Falling, -1)])
        {
            int first = predictor < blocks ? predictor * p : (blocks * p) + predictor - blocks;
            if (predictor >= blocks)
            {
                normal[first] = sign * inverseUnits[first];
            }
            else if (predictor >= 0)
            {
                Products.CopyRow(tile, row, normal.AsSpan(first));
                for (int j = first; j < first + p; j++)
                {
                    normal[j] *= sign * inverseUnits[j];
                }
            }
        }

        return normal;
    }

    /// <summary>Each of the three runs of slots begins with one of zeros, for the predictor −1.</summary>
    [MethodImpl(Compile.Loop)]
    private void Add(Design design, Tile tile, ScanPass pass)
    {
        FamilyKernel family = design.Family;
        int slots = 1 + family.Predictors, p = design.Columns, conditions = family.Conditions;
        Span<double> products = Scratch.Slots(3 * slots), lengths = products.From(slots), pulls = lengths.From(slots);
        Span<double> response = tile.Response, precomputed = tile.Precomputed;
        products.Clear();
        Products.Combine(tile, family, pass.Direction, products.From(1));
        for (int predictor = 0; predictor < family.Predictors; predictor++)
        {
            if (predictor < family.Blocks)
            {
                SquaredLengths(tile, pass.InverseUnits.AsSpan(predictor * p), lengths.Slot(1 + predictor), pulls);
            }
            else
            {
                lengths.Slot(1 + predictor).Fill(Math.Pow(pass.InverseUnits[(family.Blocks * p) + predictor - family.Blocks], 2));
            }
        }

        for (int i = 0; i < response.Length; i++)
        {
            long before = Positive;
            for (int index = 0; index < conditions; index++)
            {
                RowCondition condition = family.Condition(response[i], precomputed[i], index);
                int up = ((1 + condition.Rising) * Tile.Capacity) + i, down = ((1 + condition.Falling) * Tile.Capacity) + i;
                double length = lengths[up] + lengths[down], unit = length > 0 ? 1 / Math.Sqrt(length) : 0;
                double margin = (products[up] - products[down]) * unit, breach = condition.IsEquality ? Math.Abs(margin) : -margin;
                Count += up == down ? 0 : 1;
                if (!condition.IsEquality && margin > Clearly * pass.Rounding)
                {
                    Positive++;
                    continue;
                }

                pulls[up] += condition.IsEquality ? 0 : unit;
                pulls[down] -= condition.IsEquality ? 0 : unit;
                if (breach > pass.Rounding && IsAmongWorst(breach))
                {
                    Keep(new Condition(Normal(design, tile, i, condition, pass.InverseUnits), condition.IsEquality), breach);
                }
            }

            PositiveRows += Positive > before ? 1 : 0;
        }

        Products.AddTransposed(tile, family, pulls.From(1), Pull);
    }

    private void Add(SeparationScan more)
    {
        (Positive, PositiveRows, Count) = (Positive + more.Positive, PositiveRows + more.PositiveRows, Count + more.Count);
        Dense.AddScaled(1, more.Pull, Pull);
        foreach ((Condition condition, double breach) in more.broken.UnorderedItems)
        {
            Keep(condition, breach);
        }
    }

    private bool IsAmongWorst(double breach) => broken.Count < most || (broken.TryPeek(out _, out double least) && breach > least);

    private void Keep(Condition condition, double breach)
    {
        broken.Enqueue(condition, breach);
        if (broken.Count > most)
        {
            broken.Dequeue();
        }
    }

    private sealed record ScanPass(double[] InverseUnits, double[] Direction, double Rounding) : Pass<SeparationScan>
    {
        public override SeparationScan Create(Design design) => new(design.Parameters);

        public override void Add(Design design, Tile tile, SeparationScan sum) => sum.Add(design, tile, this);

        public override void Merge(Design design, SeparationScan sum, SeparationScan more) => sum.Add(more);
    }

    /// <summary>The sizes of each column's values that are not zero.</summary>
    private sealed record SizesPass : Pass<List<double>[]>
    {
        public override List<double>[] Create(Design design) => [.. design.Scales.Select(_ => new List<double>())];

        public override void Add(Design design, Tile tile, List<double>[] sum)
        {
            Span<double> columns = Scratch.Slots(sum.Length);
            Products.Expand(tile, columns);
            for (int j = 0; j < sum.Length; j++)
            {
                foreach (double x in columns.Slot(j)[..tile.Rows])
                {
                    // What centring leaves of two roundings of one number is no size.
                    if (Math.Abs(x) > 1e-14 * Math.Abs(design.Centres[j] * design.Scales[j]))
                    {
                        sum[j].Add(Math.Abs(x));
                    }
                }
            }
        }

        public override void Merge(Design design, List<double>[] sum, List<double>[] more)
        {
            for (int j = 0; j < sum.Length; j++)
            {
                sum[j].AddRange(more[j]);
            }
        }
    }
}
