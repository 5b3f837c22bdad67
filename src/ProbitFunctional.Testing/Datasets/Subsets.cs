namespace ProbitFunctional.Testing;

/// <summary>Shrinks a dataset by its rows.</summary>
internal static class Subsets
{
    /// <summary>The dataset without a run of the rows that may go: all of them, each half, each quarter and so on.</summary>
    public static IEnumerable<Dataset> Of(Dataset data, Func<Row, bool> mayGo, int shortestRun)
    {
        int[] free = [.. Enumerable.Range(0, data.RowCount).Where(i => mayGo(data.Rows[i]))];
        for (int length = free.Length; length >= shortestRun; length /= 2)
        {
            foreach (HashSet<int> run in free.Chunk(length).Where(run => run.Length < data.RowCount).Select(run => run.ToHashSet()))
            {
                yield return data.With(data.Rows.Where((_, i) => !run.Contains(i)));
            }
        }
    }
}
