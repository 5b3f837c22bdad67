namespace ProbitFunctional.Kernels;

/// <summary>
/// A model's rows, as tiles that never change. Column j holds (x − Centres[j]) × Scales[j] for the user's x, and every
/// pass takes and returns parameters for these stored columns.
/// </summary>
internal sealed record Design
{
    // A stripe holds about this many values, which take some 50 µs: less would not pay for a thread.
    private const long StripeWork = 200_000;
    private const int MostStripes = 64;

    // The stripes' p × p sums together hold at most this many doubles, or two stripes' worth.
    private const long StripeMemory = 1 << 19;

    public required FamilyKernel Family { get; init; }

    public required RowLayout Layout { get; init; }

    /// <summary>Zero, unless there is an intercept and the column lies far from zero for its spread.</summary>
    public required double[] Centres { get; init; }

    /// <summary>Powers of two: one, unless the column's squares would overflow or underflow.</summary>
    public required double[] Scales { get; init; }

    public required Totals Totals { get; init; }

    public required TileStore Store { get; init; }

    /// <summary>The number of rows in each tile of the store; empty if the tiles lie on other machines.</summary>
    public required int[] TileRows { get; init; }

    /// <summary>In one part of a design, the tiles of the parts before it. A subsample counts from the first of all.</summary>
    public int FirstTile { get; init; }

    /// <summary>The most threads that a pass uses. It changes no result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Passes read every tile with this spacing: 1 but for a subsample.</summary>
    public int Spacing { get; init; } = 1;

    public int Columns => Layout.Columns;

    /// <summary>A block of coefficients for each of the family's linear predictors, and then its extras.</summary>
    public int Parameters => (Family.Blocks * Columns) + Family.Extras;

    /// <summary>The most compact form of the information.</summary>
    public Packing Packing => Family.Predictors == 1 ? Layout.Packing : Packing.Square(Parameters);

    public int Tiles => (Store.Count - Skipped + Spacing - 1) / Spacing;

    private int Skipped => (Spacing - (FirstTile % Spacing)) % Spacing;

    public Design WithThreads(int threads) => this with { Threads = threads };

    /// <summary>The family must store and total its rows as this one does.</summary>
    public Design WithFamily(FamilyKernel family) => this with { Family = family };

    /// <summary>Evenly spaced tiles. <see cref="Totals"/> still describes all rows.</summary>
    public Design Subsample(int spacing) => this with { Spacing = spacing };

    /// <summary>The rows of the null model.</summary>
    public Design InterceptOnly() => this with { Layout = Layout.InterceptOnly() };

    /// <summary>The view holds until this thread reads another tile.</summary>
    public Tile TileAt(int index) => new(Layout, Store.Read(Skipped + (index * Spacing)), TileRows[Skipped + (index * Spacing)]);

    /// <summary>
    /// The one way to pass over the rows. Stripes of tiles are summed on threads and merged in order. The stripes
    /// depend on the design's size alone, so the result does not depend on the threads. Parts on other machines are
    /// each summed so, and merged in order.
    /// </summary>
    public TSum Sum<TSum>(Pass<TSum> pass)
    {
        if (Store.Parts is { } parts)
        {
            return pass.SumOver(this, parts);
        }

        int tiles = Tiles;
        long most = pass.IsSequential ? 1 : Math.Clamp(StripeMemory / Math.Max(1, pass.Size(this)), 2, MostStripes);
        int stripes = (int)Math.Clamp((long)tiles * Layout.TileLength * Family.Predictors / StripeWork, 1, Math.Clamp(tiles, 1, most));
        stripes = stripes > 1 ? stripes & ~1 : 1;
        var sums = new TSum[stripes];
        Workers.Run(stripes, Threads, stripe =>
        {
            TSum sum = sums[stripe] = pass.Create(this);
            int end = (int)((stripe + 1L) * tiles / stripes);
            for (int i = (int)((long)stripe * tiles / stripes); i < end; i++)
            {
                pass.Add(this, TileAt(i), sum);
            }
        });
        for (int stripe = 1; stripe < stripes; stripe++)
        {
            pass.Merge(this, sums[0], sums[stripe]);
        }

        return sums[0];
    }
}
