using System.Globalization;

namespace ProbitFunctional.Data.Tests.Formulas;

public class ModelMatrixTests
{
    // The data of model-matrices.R.
    private static readonly Table Data = Of([.. Enumerable.Range(1, 60)]);

    [Theory]
    [InlineData("model-matrices", 260)]
    [InlineData("function-matrices", 300)]
    public void Random_formulas_give_the_names_order_and_values_of_Rs_model_matrix(string file, int accepted)
    {
        string[][] lines = [.. File.ReadLines(Designs.Kept($"Encoding/{file}.tsv")).Select(line => line.Split('\t'))];

        // R lets an interaction hold a part that cancels out, such as z * (a - a). It also ignores the removal of an absent term. Here those are refused as slips.
        ILookup<bool, string[]> isEmptyPart = lines.ToLookup(line => Xunit.Record.Exception(() => Formula.Parse(line[0]).Expand(["a", "b", "x", "n", "z", "t"]))?.Message is { } message
            && (message.Contains("holds no term", StringComparison.Ordinal) || message.Contains("not among the terms", StringComparison.Ordinal)));
        Assert.InRange(isEmptyPart[false].Count(), accepted, 300);
        Assert.Empty(isEmptyPart[false].Select(Difference).OfType<string>());
    }

    [Fact]
    public void A_saved_formula_gives_one_row_alone_what_it_gave_among_the_fitted_rows()
    {
        foreach (string formula in File.ReadLines(Designs.Kept("Encoding/function-matrices.tsv")).Take(100).Select(line => line.Split('\t')[0]))
        {
            Fit fit = Glm.FromFormula(formula, Data, Family.Logit).TryFit(new() { Stop = Stop.After(1) });
            using var file = new MemoryStream();
            fit.ToPredictor().Save(file);
            file.Position = 0;
            Prediction alone = Assert.Single(Predictor.Load(file).Predict(Of([7])));
            Assert.True(Math.Abs(alone.Mean - fit.FittedValues()[6]) < 1e-6, formula);
        }
    }

    private static Table Of(int[] rows) => Table.FromColumns(
        ("y", Array.ConvertAll(rows, i => i % 2)),
        ("a", Array.ConvertAll(rows, i => "pq"[i * 7 / 3 % 2].ToString())),
        ("b", Array.ConvertAll(rows, i => "klm"[i * i / 5 % 3].ToString())),
        ("x", Array.ConvertAll(rows, i => 1.5 + Math.Sin(i * 3))),
        ("n", Array.ConvertAll(rows, i => (i * 5 % 4) + 8)),
        ("z", Array.ConvertAll(rows, i => Math.Cos(i * i))),
        ("t", Array.ConvertAll(rows, i => i % 5 < 2)));

    private static string? Difference(string[] line)
    {
        Model model = Glm.FromFormula(line[0], Data, Family.Logit);
        string[][] expected = [.. line.Skip(1).Chunk(2)];
        static string Plain(string name) => string.Concat(name.Split('[', ']')).Replace(", Inf", ",Inf", StringComparison.Ordinal);
        string[] names = [.. model.Names];
        if (!names.Select(Plain).SequenceEqual(expected.Select(column => Plain(column[0]))))
        {
            return $"{line[0]} gives {string.Join(", ", names)}, but R gives {string.Join(", ", expected.Select(column => column[0]))}";
        }

        IEnumerable<double> products = Designs.Columns(model).Select(column => column.Select((value, i) => value * Math.Sin(i + 1)).Sum());
        return products.Zip(expected, (found, column) => Math.Abs(found - double.Parse(column[1], CultureInfo.InvariantCulture)) / (1 + Math.Abs(found))).Max() < 1e-9
            ? null
            : $"{line[0]} gives other values";
    }
}
