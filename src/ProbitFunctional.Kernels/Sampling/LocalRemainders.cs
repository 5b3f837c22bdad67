using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>The <see cref="RemainderTable"/> of the rows on this machine, which it reads by index.</summary>
internal sealed class LocalRemainders
{
    private readonly Design design;
    private readonly double[] centre;
    private readonly TileBounds[] tiles;
    private readonly double[] ends;

    public LocalRemainders(Design design, RemainderBounds bounds, int part)
    {
        (this.design, centre, Part) = (design, bounds.Centre, part);
        tiles = [.. design.Sum(bounds)];
        ends = new double[tiles.Length];
        for (int t = 0; t < tiles.Length; t++)
        {
            ends[t] = Total += tiles[t].Cumulative[^1] * tiles[t].Unit;
            Growth = Math.Max(Growth, tiles[t].Growth);
            HeavyRows += tiles[t].Heavy.Length;
        }
    }

    public int Part { get; }

    public double Total { get; }

    public double Growth { get; }

    public long HeavyRows { get; }

    public Design CopyHeavyRows(Spill? spill)
    {
        int[] rows = [.. Enumerable.Range(0, (int)((HeavyRows + Tile.Capacity - 1) / Tile.Capacity)).Select(t => (int)Math.Min(Tile.Capacity, HeavyRows - ((long)t * Tile.Capacity)))];
        var store = TileStore.Create(design.Layout, rows.Length, onDisk: null, spill);
        var values = new double[design.Layout.TileLength];
        int filled = 0, written = 0;
        for (int t = 0; t < tiles.Length; t++)
        {
            foreach (byte row in tiles[t].Heavy)
            {
                CopyRow(design.TileAt(t).Values, row, values, filled++);
                if (filled == rows[written])
                {
                    Span<double> stored = store.Begin(written);
                    values.CopyTo(stored);
                    store.End(written++, stored);
                    Array.Clear(values);
                    filled = 0;
                }
            }
        }

        return design with { Store = store, TileRows = rows };
    }

    [MethodImpl(Compile.Loop)]
    public RowChange[] Read(ReadOnlySpan<double> uniforms, double[] from, double[] to)
    {
        FamilyKernel family = design.Family;
        int slots = design.Layout.Slots, each = Likelihood.Slots(family);
        Span<double> space = Scratch.Slots(slots + (3 * each));
        var tile = new Tile(design.Layout, space[..design.Layout.TileLength], uniforms.Length / 2);
        var changes = new RowChange[tile.Rows];
        for (int i = 0; i < tile.Rows; i++)
        {
            int t = FirstAbove(ends, Math.Min(uniforms[2 * i] * Total, Math.BitDecrement(Total)));
            ushort[] cumulative = tiles[t].Cumulative;
            int row = FirstAbove(cumulative, (ushort)Math.Min(uniforms[(2 * i) + 1] * cumulative[^1], cumulative[^1] - 1));
            CopyRow(design.TileAt(t).Values, row, tile.Values, i);
            changes[i] = new((cumulative[row] - (row == 0 ? 0 : cumulative[row - 1])) * tiles[t].Unit, 0, 0);
        }

        for (int slot = 0; slot < slots; slot++)
        {
            tile.Values.Slot(slot)[tile.Rows..tile.Padded].Clear();
        }

        Span<double> etaHat = space.From(slots), etaFrom = etaHat.From(each), etaTo = etaFrom.From(each);
        RowTerms expansion = Likelihood.Terms(design, tile, centre, InformationKind.Observed, etaHat);
        Span<double> before = Likelihood.Terms(design, tile, from, InformationKind.None, etaFrom).LogLikelihood;
        Span<double> after = Likelihood.Terms(design, tile, to, InformationKind.None, etaTo).LogLikelihood;
        for (int i = 0; i < changes.Length; i++)
        {
            double score = expansion.Score()[i], weight = expansion.Weight()[i], a = etaFrom[i] - etaHat[i], b = etaTo[i] - etaHat[i];
            double quadratic = (b - a) * (score - (0.5 * weight * (a + b)));
            double size = Math.Abs(before[i]) + Math.Abs(after[i]) + ((Math.Abs(score) + (weight * (Math.Abs(a) + Math.Abs(b)))) * (1 + Math.Abs(etaHat[i])));
            changes[i] = changes[i] with { Change = after[i] - before[i] - quadratic, Rounding = 1e-12 * size };
        }

        return changes;
    }

    [MethodImpl(Compile.Inline)]
    private static void CopyRow(Span<double> source, int row, Span<double> target, int place)
    {
        for (int at = 0; at < target.Length; at += Tile.Capacity)
        {
            target[at + place] = source[at + row];
        }
    }

    /// <summary>In ascending values, the last of which is above the bound.</summary>
    [MethodImpl(Compile.Inline)]
    public static int FirstAbove<T>(T[] values, T bound)
        where T : System.Numerics.IComparisonOperators<T, T, bool>
    {
        int low = 0;
        for (int high = values.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = values[middle] > bound ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
