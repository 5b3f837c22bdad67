using ProbitFunctional.Kernels;

namespace ProbitFunctional.Testing;

/// <summary>Reads a user's model back into rows, in the user's units.</summary>
internal static class OwnRows
{
    /// <summary>Each try at shrinking costs a fit, so a long dataset is cut into no more pieces than this.</summary>
    private const int MostPieces = 32;

    public static Dataset Read(Model model)
    {
        if (Rows.hasSamplingWeights(model.Design))
        {
            throw new ArgumentException("The laws speak of a likelihood, and a model with sampling weights has none. Give them as frequency weights.", nameof(model));
        }

        bool hasIntercept = model.Design.Layout.HasIntercept;
        IEnumerable<Row> rows = RowValues.Restore(model.Design).Select(row => new Row(row.Columns[(hasIntercept ? 1 : 0)..], row.Response, row.Trials, row.Weight, row.Offset));
        var family = ResponseFamily.OfKernel(model.Design.Family);
        return new Dataset(family, PlainFamily.Of(family, model.Levels.Length), hasIntercept, rows, 0, Shrink);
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
