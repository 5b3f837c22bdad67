using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A row as a condition on a direction d of the coefficients along which the likelihood never falls: a·d ≥ 0 if the
/// row's likelihood is one-sided, and a·d = 0 if it has a peak.
/// </summary>
internal sealed record Condition(double[] Normal, bool IsEquality);

/// <summary>How the rows lie to a direction. A row's margin is a·d / ‖a‖, where each column is in its own unit.</summary>
internal sealed class Margins
{
    // A margin counts as positive when it is this many times the rounding error.
    private const double Clearly = 16;

    // Enough tiles to find a column's usual size.
    private const int TilesForUnits = 16;

    private readonly PriorityQueue<Condition, double> broken = new();
    private readonly int most;

    private Margins(int columns) => (Pull, most) = (new double[columns], (2 * columns) + 64);

    /// <summary>The number of one-sided rows with a clearly positive margin.</summary>
    public long Positive { get; private set; }

    /// <summary>Σ a / ‖a‖ over the other one-sided rows.</summary>
    public double[] Pull { get; }

    /// <summary>The conditions that the direction breaks worst.</summary>
    public Condition[] Broken => [.. broken.UnorderedItems.Select(item => item.Element)];

    /// <summary>One over each column's median size where it is not zero, so that no outlier sets the unit.</summary>
    public static double[] InverseUnits(Design design)
    {
        Design few = design.Subsample(((design.Tiles - 1) / TilesForUnits) + 1);
        List<double>[] sizes = [.. design.Scales.Select(_ => new List<double>())];
        for (int index = 0; index < few.Tiles; index++)
        {
            Tile tile = few.TileAt(index);
            Span<double> columns = Scratch.Slots(sizes.Length);
            Products.Expand(tile, columns);
            for (int j = 0; j < sizes.Length; j++)
            {
                foreach (double x in columns.Slot(j)[..tile.Rows])
                {
                    // What centring leaves of two roundings of one number is no size.
                    if (Math.Abs(x) > 1e-14 * Math.Abs(design.Centres[j] * design.Scales[j]))
                    {
                        sizes[j].Add(Math.Abs(x));
                    }
                }
            }
        }

        return [.. sizes.Select((column, j) =>
        {
            column.Sort();
            double unit = column.Count > 0 ? column[(column.Count - 1) / 2] : design.Totals.Extents[j];
            return unit > 0 ? Math.ScaleB(1, -Math.ILogB(Math.Max(unit, 1e-100))) : 0;
        })];
    }

    /// <param name="design">The rows.</param>
    /// <param name="inverseUnits">Each column's factor; zero leaves the column out.</param>
    /// <param name="direction">In those units, and of length 1 or 0.</param>
    /// <param name="rounding">Margins of this size are ties.</param>
    public static Margins Scan(Design design, double[] inverseUnits, double[] direction, double rounding)
    {
        double[] coefficients = [.. direction.Select((d, j) => d * inverseUnits[j])];
        Margins margins = design.Sum(
            () => new Margins(design.Columns),
            (tile, sum) => sum.Add(design.Family, tile, inverseUnits, coefficients, rounding),
            (sum, more) => sum.Add(more));
        for (int j = 0; j < inverseUnits.Length; j++)
        {
            margins.Pull[j] *= inverseUnits[j];
        }

        return margins;
    }

    private static void SquaredLengths(Tile tile, double[] inverseUnits, Span<double> lengths, Span<double> squares)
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

    private static double[] Row(Tile tile, int i, double[] inverseUnits, double sign)
    {
        RowLayout layout = tile.Layout;
        var row = new double[layout.Columns];
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            row[layout.Dense[slot]] = sign * tile.Slot(slot)[i] * inverseUnits[layout.Dense[slot]];
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            int column = layout.Runs[run].First + (int)tile.RunPositions(run)[i];
            row[column] = sign * tile.RunValues(run)[i] * inverseUnits[column];
        }

        return row;
    }

    [MethodImpl(Compile.Loop)]
    private void Add(FamilyKind family, Tile tile, double[] inverseUnits, double[] coefficients, double rounding)
    {
        Span<double> space = Scratch.Slots(3), products = space.Slot(0), lengths = space.Slot(1), pulls = space.Slot(2);
        Span<double> response = tile.Response, companion = tile.Companion;
        Products.Combine(tile, coefficients, products);
        SquaredLengths(tile, inverseUnits, lengths, pulls);
        pulls.Clear();
        for (int i = 0; i < response.Length; i++)
        {
            bool peaked = response[i] > 0 && (family == FamilyKind.Poisson || companion[i] > 0);
            double sign = response[i] > 0 ? 1 : -1, unit = lengths[i] > 0 ? sign / Math.Sqrt(lengths[i]) : 0;
            double margin = products[i] * unit, breach = peaked ? Math.Abs(margin) : -margin;
            if (!peaked && margin > Clearly * rounding)
            {
                Positive++;
                continue;
            }

            pulls[i] = peaked ? 0 : unit;
            if (breach > rounding && IsAmongWorst(breach))
            {
                Keep(new Condition(Row(tile, i, inverseUnits, sign), peaked), breach);
            }
        }

        Products.AddTransposed(tile, pulls, Pull);
    }

    private void Add(Margins more)
    {
        Positive += more.Positive;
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
}
