using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>Copies a source's rows into a <see cref="Design"/>, and centres and sums each tile while it is in cache.</summary>
internal static class DesignBuilder
{
    // Squares of values between these stay normal doubles, with room for weights and sums.
    private const double Smallest = 1e-60;
    private const double Largest = 1e60;

    // Below this many values, the copy ends before a second thread would start.
    private const long ThreadedFrom = 200_000;

    /// <param name="family">The family.</param>
    /// <param name="source">At least one row.</param>
    /// <param name="onDisk">Where to keep the tiles; null lets the size decide.</param>
    public static Design Build(FamilyKernel family, IRowSource source, bool? onDisk)
    {
        double[] scales = new double[source.Layout.Columns];
        Array.Fill(scales, 1);
        Design design = Build(family, source, onDisk, scales);
        if (!Array.Exists(design.Totals.Extents, IsExtreme))
        {
            return design;
        }

        static double Scale(double extent) => IsExtreme(extent) ? Math.ScaleB(1, Math.Clamp(-Math.ILogB(extent), -1022, 1022)) : 1;
        return Build(family, source, onDisk, Array.ConvertAll(design.Totals.Extents, Scale));
    }

    /// <summary>The same rows with other columns: column k is the stored columns' combination by <c>combinations[k]</c>.</summary>
    public static Design Combine(Design design, double[][] combinations) => Combine(design, combinations, null);

    /// <inheritdoc cref="Combine(Design, double[][])"/>
    public static Design Combine(Design design, double[][] combinations, Spill? spill)
    {
        var layout = new RowLayout(combinations.Length, false, [], design.Layout.Extras);
        (Totals totals, TileStore store) = design.Store.Parts is { } parts ? PartitionedDesigns.Combine(design, parts, combinations) : Combine(design, combinations, layout, spill);
        double[] ones = [.. combinations.Select(_ => 1.0)];
        return design with { Layout = layout, Store = store, Totals = totals, Centres = new double[ones.Length], Scales = ones };
    }

    private static (Totals, TileStore) Combine(Design design, double[][] combinations, RowLayout layout, Spill? spill)
    {
        var store = TileStore.Create(layout, design.Tiles, design.Store.OnDisk ? true : null, spill);
        var totals = new Totals(layout.Columns);
        var buffer = new double[layout.TileLength];
        for (int index = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            for (int k = 0; k < combinations.Length; k++)
            {
                Products.Combine(tile, combinations[k], buffer.AsSpan().Slot(k));
            }

            tile.Values.From(design.Layout.ResponseSlot).CopyTo(buffer.AsSpan().From(layout.ResponseSlot));
            totals.Add(design.Family, new Tile(layout, buffer, tile.Rows));
            Span<double> stored = store.Begin(index);
            buffer.CopyTo(stored);
            store.End(index, stored);
        }

        return (totals, store);
    }

    private static bool IsExtreme(double extent) => extent is > Largest or (> 0 and < Smallest);

    private static Design Build(FamilyKernel family, IRowSource source, bool? onDisk, double[] scales) => source.Parts is { } parts
        ? PartitionedDesigns.Build(family, source, parts, onDisk, scales)
        : Store(family, source, onDisk, Centres(source), scales, null);

    /// <summary>Stores the rows of this machine, which may be none.</summary>
    public static Design Store(FamilyKernel family, IRowSource source, bool? onDisk, double[] centres, double[] scales, Spill? spill)
    {
        RowLayout layout = source.Layout;
        var firstTiles = new List<int>();
        var tileRows = new List<int>();
        foreach (int rows in source.BlockRows)
        {
            firstTiles.Add(tileRows.Count);
            for (int left = rows; left > 0; left -= Tile.Capacity)
            {
                tileRows.Add(Math.Min(left, Tile.Capacity));
            }
        }

        var store = TileStore.Create(layout, tileRows.Count, onDisk, spill);
        var totals = new Totals[firstTiles.Count];
        int threads = (long)tileRows.Count * layout.TileLength < ThreadedFrom ? 1 : Environment.ProcessorCount;
        Workers.Run(totals.Length, threads, number =>
        {
            totals[number] = new Totals(layout.Columns);
            int rows = source.BlockRows[number];
            using IRowBlock? block = rows > 0 ? source.Open(number) : null;
            for (int row = 0, index = firstTiles[number]; row < rows; row += Tile.Capacity, index++)
            {
                var tile = new Tile(layout, store.Begin(index), tileRows[index]);
                block!.Fill(row, tile);
                Prepare(family, tile, centres, scales);
                totals[number].Add(family, tile);
                store.End(index, tile.Values);
            }
        });
        Totals sum = totals.Length > 0 ? totals[0] : new(layout.Columns);
        for (int number = 1; number < totals.Length; number++)
        {
            sum.Add(totals[number]);
        }

        return new Design
        {
            Family = family.For(sum),
            Layout = layout,
            Centres = centres,
            Scales = scales,
            Totals = sum,
            Store = store,
            TileRows = [.. tileRows],
        };
    }

    /// <summary>
    /// Any value among a column's own serves as its centre, so the median of a few saves a pass. A column is centred
    /// only if most of those few are close to that median, where the subtraction is exact.
    /// </summary>
    public static double[] Centres(IRowSource source)
    {
        RowLayout layout = source.Layout;
        var centres = new double[layout.Columns];
        if (!layout.HasIntercept)
        {
            return centres;
        }

        int firstBlock = 0;
        while (source.BlockRows[firstBlock] == 0)
        {
            firstBlock++;
        }

        int rows = Math.Min(source.BlockRows[firstBlock], Tile.Capacity);
        var tile = new Tile(layout, Scratch.TileBuffer(layout), rows);
        using (IRowBlock block = source.Open(firstBlock))
        {
            block.Fill(0, tile);
        }

        Span<double> few = stackalloc double[9];
        for (int slot = 1; slot < layout.Dense.Length; slot++)
        {
            for (int k = 0; k < few.Length; k++)
            {
                few[k] = tile.Slot(slot)[k * rows / few.Length];
            }

            few.Sort();
            centres[layout.Dense[slot]] = few[6] - few[2] < Math.Abs(few[4]) / 2 && Math.Abs(few[4]) < double.MaxValue / 1e20 ? few[4] : 0;
        }

        return centres;
    }

    /// <summary>Turns a tile as its source filled it into its stored form.</summary>
    private static void Prepare(FamilyKernel family, Tile tile, double[] centres, double[] scales)
    {
        RowLayout layout = tile.Layout;
        for (int slot = 0; slot < layout.Dense.Length; slot++)
        {
            int column = layout.Dense[slot];
            if (centres[column] != 0 || scales[column] != 1)
            {
                Shift(tile.Values.Slot(slot), centres[column], scales[column]);
            }
        }

        for (int run = 0; run < layout.Runs.Length; run++)
        {
            Span<double> positions = tile.RunPositions(run), values = tile.RunValues(run);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] *= scales[layout.Runs[run].First + (int)positions[i]];
            }
        }

        family.Prepare(tile);
        for (int slot = 0; tile.Rows < Tile.Capacity && slot < layout.Slots; slot++)
        {
            tile.Values.Slot(slot)[tile.Rows..].Clear();
        }
    }

    [MethodImpl(Compile.Loop)]
    private static void Shift(Span<double> values, double centre, double scale)
    {
        foreach (ref Vector<double> x in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            x = (x - Vector.Create(centre)) * scale;
        }
    }
}
