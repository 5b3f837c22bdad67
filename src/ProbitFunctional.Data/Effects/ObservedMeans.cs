using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Rows with like values of a column: their mean value, their mean response, and their trials or observations.</summary>
internal readonly record struct ObservedMean(double Value, double Mean, double Size);

/// <summary>The observed response along a column: at each of its values if they are few, and otherwise in tenths of the rows.</summary>
internal static class ObservedMeans
{
    private const int MostDistinct = 25;
    private const int Bins = 10;

    /// <summary>For each group, and within it for the share of each of the response's levels if it has any.</summary>
    public static ObservedMean[][] Of(FormulaRows rows, string column, WeightedValues values, Supposition[] groups, int levels)
    {
        double[] limits = values.Distinct(MostDistinct)
            ?? [.. values.AtRanks([.. Enumerable.Range(1, Bins).Select(k => Math.Floor((values.Weight - 1) * k / Bins))]).Distinct()];
        int count = Math.Max(1, levels);
        var sums = new (double Values, double Responses, double Size)[groups.Length * count, limits.Length];
        Variable[] categories = [.. rows.Coding.Variables.Where(variable => variable.Category is not null && groups[0].CellOf(variable.PlainColumn) is not null)];
        int[][] wanted = [.. groups.Select(group => categories.Select(variable => variable.Category!.Find(group.Cells[variable.PlainColumn!].Text)).ToArray())];
        double[] responses = new double[Tile.Capacity], trials = new double[Tile.Capacity];
        var own = new int[categories.Length];
        foreach (Frame frame in Enumerable.Range(0, rows.BlockRows.Count).SelectMany(chunk => rows.Read(chunk).Frames()))
        {
            rows.Response.Fill(frame, responses.AsSpan(0, frame.Rows), trials.AsSpan(0, frame.Rows));
            double[] numbers = frame.Numbers(column), sizes = rows.Units(frame);
            int[][] found = Array.ConvertAll(categories, variable => frame.Levels(variable).ToArray());
            for (int i = 0; i < frame.Rows; i++)
            {
                for (int k = 0; k < own.Length; k++)
                {
                    own[k] = found[k][i];
                }

                // Groups that differ only in a held number have the same rows, which the first of them shows.
                int group = IndexOf(own, wanted), place = Array.BinarySearch(limits, numbers[i]);
                for (int mean = 0; group >= 0 && sizes[i] > 0 && mean < count; mean++)
                {
                    double response = levels > 0 ? (responses[i] == mean ? 1 : 0) : responses[i] / (rows.Response.HasTrials ? trials[i] : 1);
                    ref var sum = ref sums[(group * count) + mean, place < 0 ? ~place : place];
                    sum = (sum.Values + (sizes[i] * numbers[i]), sum.Responses + (sizes[i] * response), sum.Size + sizes[i]);
                }
            }
        }

        return [.. Enumerable.Range(0, groups.Length * count).Select(series => limits
            .Select((_, bin) => sums[series, bin])
            .Where(sum => sum.Size > 0)
            .Select(sum => new ObservedMean(sum.Values / sum.Size, sum.Responses / sum.Size, sum.Size))
            .ToArray())];
    }

    private static int IndexOf(int[] levels, int[][] groups)
    {
        int group = 0;
        while (group < groups.Length && !levels.AsSpan().SequenceEqual(groups[group]))
        {
            group++;
        }

        return group < groups.Length ? group : -1;
    }
}
