using ProbitFunctional.Cli.Results;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Sampling;

/// <summary>The file of --draws-out, laid out as a draws_df of R's posterior package.</summary>
internal static class DrawsFile
{
    private static readonly string[] Counters = [".chain", ".iteration", ".draw"];

    public static void Write(Sample sample, Stream stream)
    {
        string[] header = [.. Counters, .. sample.Posterior.Model.Names.Select(SafeText.CsvCell)];
        var row = new double[header.Length];
        NumberRows.Write(stream.Write, string.Join(',', header), csv =>
        {
            for (int chain = 0, number = 1; chain < sample.Chains; chain++)
            {
                for (int draw = 0; draw < sample.DrawsPerChain; draw++)
                {
                    (row[0], row[1], row[2]) = (chain + 1, draw + 1, number++);
                    sample.Position(chain, draw).CopyTo(row, Counters.Length);
                    csv.Add(row);
                }
            }
        });
    }
}
