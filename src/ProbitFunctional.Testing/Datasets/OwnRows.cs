using ProbitFunctional.Kernels;

namespace ProbitFunctional.Testing;

/// <summary>Reads a user's model back into rows, in the user's units.</summary>
internal static class OwnRows
{
    /// <summary>Each try at shrinking costs a fit, so a long dataset is cut into no more pieces than this.</summary>
    private const int MostPieces = 32;

    public static Dataset Read(Model model)
    {
        Design design = model.Design;
        var rows = new List<Row>();
        for (int index = 0; index < design.Tiles; index++)
        {
            Tile tile = design.TileAt(index);
            for (int i = 0; i < tile.Rows; i++)
            {
                rows.Add(new Row(
                    Columns(design, tile, i)[(model.HasIntercept ? 1 : 0)..],
                    tile.Response[i],
                    design.Family.HasTrials ? tile.Response[i] + tile.Precomputed[i] : 1,
                    tile.Weights.IsEmpty ? 1 : tile.Weights[i],
                    tile.Offset.IsEmpty ? 0 : tile.Offset[i]));
            }
        }

        return new Dataset(model.Family, model.HasIntercept, rows, 0, Shrink);
    }

    private static double[] Columns(Design design, Tile tile, int row)
    {
        var stored = new double[design.Columns];
        foreach (int column in design.Layout.Dense)
        {
            stored[column] = tile.Column(column)[row];
        }

        for (int run = 0; run < design.Layout.Runs.Length; run++)
        {
            stored[design.Layout.Runs[run].First + (int)tile.RunPositions(run)[row]] = tile.RunValues(run)[row];
        }

        return [.. stored.Select((value, j) => (value / design.Scales[j]) + design.Centres[j])];
    }

    private static IEnumerable<Dataset> Shrink(Dataset data)
    {
        int? rank = RankAtMaximum(data);
        return rank is null
            ? []
            : Subsets.Of(data, _ => true, Math.Max(1, data.RowCount / MostPieces)).Where(fewer => RankAtMaximum(fewer) == rank);
    }

    private static int? RankAtMaximum(Dataset data)
    {
        try
        {
            return data.ToModel().TryFit() is { Status: Status.Converged } fit ? fit.Rank : null;
        }
        catch (BadInputException)
        {
            // The rows that are left all have the same response.
            return null;
        }
    }
}
