namespace ProbitFunctional.Kernels;

/// <summary>
/// Decides whether the data determine a combination c′β of the coefficients. They do if c′n = 0 for each direction n
/// with Xn = 0; otherwise the answer would depend on which of the aliased columns was dropped.
/// </summary>
internal sealed class Estimability
{
    /// <summary>With every column scaled to size 1, c′n is rounding error up to this share of |c|₁ |n|₁.</summary>
    private const double Tolerance = 1e-10;

    private readonly double[] reciprocals;
    private readonly double[] slacks;

    public Estimability(double[][] directions, double[] sizes)
    {
        Directions = directions;
        Sizes = sizes;
        reciprocals = Array.ConvertAll(sizes, size => size > 0 ? 1 / size : 0);
        slacks = Array.ConvertAll(directions, direction => Tolerance * Dense.Dot(Magnitudes(direction), sizes));
    }

    /// <summary>One n for each aliased column.</summary>
    public double[][] Directions { get; }

    /// <summary>Each column's root mean square in the data.</summary>
    public double[] Sizes { get; }

    /// <summary>A combination of several blocks of coefficients is determined if each block's part is. Any later entries are not looked at.</summary>
    public bool Determines(double[] combination, int blocks) =>
        Directions.Length == 0 || combination.Chunk(Sizes.Length).Take(blocks).All(Determines);

    public bool Determines(double[] combination)
    {
        double length = Dense.Dot(Magnitudes(combination), reciprocals);
        return !Directions.Where((direction, k) => Math.Abs(Dense.Dot(direction, combination)) > slacks[k] * length).Any();
    }

    /// <summary>For each row x of the tile, whether the data leave x′β open; null if no column is aliased.</summary>
    public bool[]? OpenRows(Tile tile)
    {
        if (Directions.Length == 0)
        {
            return null;
        }

        var isOpen = new bool[tile.Rows];
        Span<double> sums = stackalloc double[Tile.Capacity], lengths = stackalloc double[Tile.Capacity];
        Products.Combine(new(tile.Layout, Magnitudes(tile.Values.ToArray()), tile.Rows), reciprocals, lengths);
        for (int k = 0; k < Directions.Length; k++)
        {
            Products.Combine(tile, Directions[k], sums);
            for (int i = 0; i < isOpen.Length; i++)
            {
                isOpen[i] |= Math.Abs(sums[i]) > slacks[k] * lengths[i];
            }
        }

        return isOpen;
    }

    /// <summary>Whether the data leave x′β open for one row.</summary>
    public bool IsOpen(SparseRow row)
    {
        double length = 0;
        for (int k = 0; Directions.Length > 0 && k < row.Columns.Length; k++)
        {
            length += Math.Abs(row.Values[k]) * reciprocals[row.Columns[k]];
        }

        bool isOpen = false;
        for (int k = 0; k < Directions.Length; k++)
        {
            isOpen |= Math.Abs(row.Dot(Directions[k])) > slacks[k] * length;
        }

        return isOpen;
    }

    private static double[] Magnitudes(double[] values) => Array.ConvertAll(values, Math.Abs);
}
