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
        int count = Math.Max(1, levels);
        var sums = new (double Values, double Responses, double Size)[groups * count, limits.Length];
        Func<Frame, int[]>[] axes = [.. grid.Axes.Select(axis => Places(rows, axis.Column, axis.Cells))];
        double[] responses = new double[Tile.Capacity], trials = new double[Tile.Capacity];
        foreach (Frame frame in Enumerable.Range(0, rows.BlockRows.Count).SelectMany(chunk => rows.Read(chunk).Frames()))
        {
            rows.Response.Fill(frame, responses.AsSpan(0, frame.Rows), trials.AsSpan(0, frame.Rows));
            double[] numbers = frame.Numbers(column), sizes = rows.Units(frame);
            int[][] places = Array.ConvertAll(axes, axis => axis(frame));
            for (int i = 0; i < frame.Rows; i++)
            {
                int group = 0, place = Array.BinarySearch(limits, numbers[i]);
                for (int k = axes.Length - 1; k >= 0 && group >= 0; k--)
                {
                    group = places[k][i] < 0 ? -1 : (group * grid.Axes[k].Cells.Length) + places[k][i];
                }

                for (int mean = 0; group >= 0 && group < groups && sizes[i] > 0 && mean < count; mean++)
                {
                    double response = levels > 0 ? (responses[i] == mean ? 1 : 0) : responses[i] / (rows.Response.HasTrials ? trials[i] : 1);
                    ref var sum = ref sums[(group * count) + mean, place < 0 ? ~place : place];
                    sum = (sum.Values + (sizes[i] * numbers[i]), sum.Responses + (sizes[i] * response), sum.Size + sizes[i]);
                }
            }
        }

        return [.. Enumerable.Range(0, groups * count).Select(series => limits
            .Select((_, bin) => sums[series, bin])
            .Where(sum => sum.Size > 0)
            .Select(sum => new ObservedMean(sum.Values / sum.Size, sum.Responses / sum.Size, sum.Size))
            .ToArray())];
    }

    /// <summary>Which of a column's cells each row has, or -1; of a number, the nearest.</summary>
    private static Func<Frame, int[]> Places(FormulaRows rows, string column, SupposedCell[] cells)
    {
        if (rows.Coding.Variables.FirstOrDefault(variable => variable.PlainColumn == column && variable.Category is not null) is { } category)
        {
            int[] places = Array.ConvertAll(category.Category!.Names, level => Array.FindIndex(cells, cell => cell.Text == level));
            return frame => Array.ConvertAll(frame.Levels(category).ToArray(), level => places[level]);
        }

        int[] all = [.. Enumerable.Range(0, cells.Length)];
        if (rows.CategoryOf(column) is null)
        {
            return frame => Array.ConvertAll(frame.Numbers(column), number => all.MinBy(k => Math.Abs(cells[k].Number - number)));
        }

        Input[] tests = Array.ConvertAll(cells, cell => new Input(column, [cell.Text]));
        return frame => Array.ConvertAll(tests, frame.Matches) is var matches ? [.. Enumerable.Range(0, frame.Rows).Select(row => Array.FindIndex(matches, match => match[row] == 1))] : [];
    }
}
