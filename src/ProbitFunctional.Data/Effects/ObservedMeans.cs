using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Rows with like values of a column: their mean value, their mean response, and their trials or observations.</summary>
internal readonly record struct ObservedMean(double Value, double Mean, double Size);

/// <summary>The observed response along a column: at each of its values if they are few, and otherwise in tenths of the rows.</summary>
internal static class ObservedMeans
{
    private const int MostDistinct = 25;
    private const int Bins = 10;

    /// <summary>For each of the first groups of a grid, and within it for the share of each of the response's levels if it has any.</summary>
    public static ObservedMean[][] Of(FormulaRows rows, string column, WeightedValues values, Grid grid, int groups, int levels)
    {
        double[] limits = values.Distinct(MostDistinct)
            ?? [.. values.AtRanks([.. Enumerable.Range(1, Bins).Select(k => Math.Floor((values.Weight - 1) * k / Bins))]).Distinct()];
        var query = new Binning(column, limits, [.. grid.Axes.Select(axis => (axis.Column, axis.Cells, rows.CategoryOf(axis.Column) is null))], groups, levels);
        ObservedMean[] sums = query.PutTo(rows, rows.Parts).Aggregate((all, more) => [.. all.Zip(more, Plus)]);
        return [.. sums.Chunk(limits.Length).Select(series => series
            .Where(sum => sum.Size > 0)
            .Select(sum => new ObservedMean(sum.Value / sum.Size, sum.Mean / sum.Size, sum.Size))
            .ToArray())];
    }

    private static ObservedMean Plus(ObservedMean sum, ObservedMean more) => new(sum.Value + more.Value, sum.Mean + more.Mean, sum.Size + more.Size);

    /// <summary>Which of a column's cells each row has, or -1; of a number, the nearest.</summary>
    private static Func<Frame, int[]> Places(FormulaRows rows, string column, SupposedCell[] cells, bool isNumber)
    {
        if (rows.Coding.Variables.FirstOrDefault(variable => variable.PlainColumn == column && variable.Category is not null) is { } category)
        {
            int[] places = Array.ConvertAll(category.Category!.Names, level => Array.FindIndex(cells, cell => cell.Text == level));
            return frame => Array.ConvertAll(frame.Levels(category).ToArray(), level => places[level]);
        }

        int[] all = [.. Enumerable.Range(0, cells.Length)];
        if (isNumber)
        {
            return frame => Array.ConvertAll(frame.Numbers(column), number => all.MinBy(k => Math.Abs(cells[k].Number - number)));
        }

        Input[] tests = Array.ConvertAll(cells, cell => new Input(column, [cell.Text]));
        return frame => Array.ConvertAll(tests, frame.Matches) is var matches ? [.. Enumerable.Range(0, frame.Rows).Select(row => Array.FindIndex(matches, match => match[row] == 1))] : [];
    }

    /// <summary>For each series and each bin of it: the size, and the value and the mean times the size.</summary>
    private sealed record Binning(string Column, double[] Limits, (string Column, SupposedCell[] Cells, bool IsNumber)[] Axes, int Groups, int Levels) : Query<FormulaRows, ObservedMean[]>
    {
        public override ObservedMean[] Of(FormulaRows piece)
        {
            int count = Math.Max(1, Levels);
            var sums = new ObservedMean[Groups * count * Limits.Length];
            Func<Frame, int[]>[] axes = Array.ConvertAll(Axes, axis => Places(piece, axis.Column, axis.Cells, axis.IsNumber));
            double[] responses = new double[Tile.Capacity], trials = new double[Tile.Capacity];
            foreach (Frame frame in Enumerable.Range(0, piece.BlockRows.Count).SelectMany(chunk => piece.Read(chunk).Frames()))
            {
                piece.Response.Fill(frame, responses.AsSpan(0, frame.Rows), trials.AsSpan(0, frame.Rows));
                double[] numbers = frame.Numbers(Column), sizes = piece.Units(frame);
                int[][] places = Array.ConvertAll(axes, axis => axis(frame));
                for (int i = 0; i < frame.Rows; i++)
                {
                    int group = 0, place = Array.BinarySearch(Limits, numbers[i]);
                    for (int k = axes.Length - 1; k >= 0 && group >= 0; k--)
                    {
                        group = places[k][i] < 0 ? -1 : (group * Axes[k].Cells.Length) + places[k][i];
                    }

                    for (int mean = 0; group >= 0 && group < Groups && sizes[i] > 0 && mean < count; mean++)
                    {
                        double response = Levels > 0 ? (responses[i] == mean ? 1 : 0) : responses[i] / (piece.Response.HasTrials ? trials[i] : 1);
                        ref ObservedMean sum = ref sums[(((group * count) + mean) * Limits.Length) + (place < 0 ? ~place : place)];
                        sum = Plus(sum, new(sizes[i] * numbers[i], sizes[i] * response, sizes[i]));
                    }
                }
            }

            return sums;
        }
    }
}
