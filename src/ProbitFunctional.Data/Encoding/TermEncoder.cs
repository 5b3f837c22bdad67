using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Turns a frame's variables into the columns of a design.</summary>
internal static class TermEncoder
{
    /// <summary>Writes the intercept, the terms and the offset.</summary>
    public static void Fill(Coding coding, Frame frame, Tile tile)
    {
        if (coding.HasIntercept)
        {
            tile.Column(0).Fill(1);
        }

        foreach (CodedTerm term in coding.Terms)
        {
            if (term.Lone is { } variable)
            {
                frame.CopyValues(variable, tile.Column(term.First));
            }
            else
            {
                Write(term, Encode(term, frame)!.Value, tile);
            }
        }

        Offset(coding.Offsets, frame)?.AsSpan(0, tile.Rows).CopyTo(tile.Offset);
    }

    /// <summary>Fills a tile that no design stores, and so makes it zero after its last row itself.</summary>
    public static Tile FillAlone(Coding coding, Frame frame, RowLayout layout, double[] values)
    {
        if (frame.Rows < Tile.Capacity)
        {
            Array.Clear(values);
        }

        var tile = new Tile(layout, values, frame.Rows);
        Fill(coding, frame, tile);
        return tile;
    }

    /// <summary>The sum of offsets; null if there are none.</summary>
    public static double[]? Offset(IReadOnlyList<Variable> offsets, Frame frame)
    {
        if (offsets.Count <= 1)
        {
            return offsets.Count == 0 ? null : frame.Values(offsets[0]);
        }

        double[] sum = Sum(offsets.Select(frame.Values))!;
        frame.RequireFinite(sum, offsets, " + ");
        return sum;
    }

    /// <summary>The sum of whole slots; null if there are none.</summary>
    public static double[]? Sum(IEnumerable<double[]> parts)
    {
        double[]? sum = null;
        foreach (double[] part in parts)
        {
            Slot.AddScaled(1, part, sum ??= new double[Tile.Capacity], Tile.Capacity);
        }

        return sum;
    }

    /// <summary>A term in a frame's rows; null if the frame supposes a level that makes it zero.</summary>
    /// <param name="term">The term.</param>
    /// <param name="frame">The rows.</param>
    /// <param name="replaced">A numeric variable that is to have other values, as the product rule needs.</param>
    public static TermValues? Encode(CodedTerm term, Frame frame, (Variable Variable, double[] Values)? replaced = null)
    {
        int first = term.First, stride = 1, numbers = 0;
        int[]? positions = null;
        double[] values = frame.Ones;
        foreach (Factor factor in term.Factors)
        {
            Variable variable = factor.Variable;
            if (variable.Category is null)
            {
                double[] own = variable == replaced?.Variable ? replaced.Value.Values : frame.Values(variable);
                values = values == frame.Ones ? own : Product(values, own);
                numbers++;
            }
            else if (frame.SupposedLevel(variable) is { } level)
            {
                if (!factor.Covers(level))
                {
                    return null;
                }

                first += stride * (level - factor.Skipped);
            }
            else
            {
                values = Indicate(frame.Levels(variable), factor, stride, positions ??= new int[Tile.Capacity], values);
            }

            stride *= factor.Width;
        }

        if (numbers > 1 && replaced is null)
        {
            frame.RequireFinite(values, term.Factors.Select(factor => factor.Variable));
        }

        return new(first, term.Width == 1 ? null : positions, values);
    }

    private static double[] Product(double[] left, double[] right)
    {
        var product = new double[Tile.Capacity];
        Slot.Multiply(left, right, product, Tile.Capacity);
        return product;
    }

    /// <summary>Moves each row's position to its level's column, and gives the values with zero where the level has none.</summary>
    private static double[] Indicate(ReadOnlySpan<int> levels, Factor factor, int stride, int[] positions, double[] values)
    {
        var kept = new double[Tile.Capacity];
        for (int i = 0; i < levels.Length; i++)
        {
            // All bits are set for a level without a column. Levels come in no order, so a branch would be mispredicted.
            int column = levels[i] - factor.Skipped, absent = (column | (factor.Width - 1 - column)) >> 31;
            positions[i] += stride * (column & ~absent);
            kept[i] = values[i] * (1 + absent);
        }

        return kept;
    }

    private static void Write(CodedTerm term, TermValues encoded, Tile tile)
    {
        ReadOnlySpan<double> values = encoded.Values.AsSpan(0, tile.Rows);
        if (encoded.Positions is not { } positions)
        {
            values.CopyTo(tile.Column(term.First));
        }
        else if (term.Run >= 0)
        {
            values.CopyTo(tile.RunValues(term.Run));
            Span<double> stored = tile.RunPositions(term.Run);
            for (int i = 0; i < values.Length; i++)
            {
                stored[i] = values[i] == 0 ? 0 : positions[i];
            }
        }
        else
        {
            Span<double> block = tile.Values.Slice(tile.Layout.SlotOfColumn[term.First] * Tile.Capacity, term.Width * Tile.Capacity);
            block.Clear();
            for (int i = 0; i < values.Length; i++)
            {
                block[(positions[i] * Tile.Capacity) + i] = values[i];
            }
        }
    }
}
