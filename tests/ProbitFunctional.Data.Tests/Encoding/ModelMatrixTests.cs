using System.Globalization;

namespace ProbitFunctional.Data.Tests.Formulas;

public class ModelMatrixTests
{
    // The data of model-matrices.R.
    private static readonly Table Data = Table.FromColumns(
        ("y", Rows(i => i % 2)),
        ("a", Rows(i => "pq"[i * 7 / 3 % 2].ToString())),
        ("b", Rows(i => "klm"[i * i / 5 % 3].ToString())),
        ("x", Rows(i => 1.5 + Math.Sin(i * 3))),
        ("n", Rows(i => (i * 5 % 4) + 8)),
        ("z", Rows(i => Math.Cos(i * i))),
        ("t", Rows(i => i % 5 < 2)));

    [Fact]
    public void Random_formulas_give_the_names_order_and_values_of_Rs_model_matrix()
    {
        string[][] lines = [.. File.ReadLines(Designs.Kept("Encoding/model-matrices.tsv")).Select(line => line.Split('\t'))];

        // R lets an interaction hold a part that cancels out, such as z * (a - a). Here that is refused as a slip.
        ILookup<bool, string[]> isEmptyPart = lines.ToLookup(line => ProbitFunctional.Formulas.FormulaParser.Parse(line[0]).Error?.Message.Contains("holds no term", StringComparison.Ordinal) == true);
        Assert.InRange(isEmptyPart[false].Count(), 290, 300);
        Assert.Empty(isEmptyPart[false].Select(Difference).OfType<string>());
    }

    private static T[] Rows<T>(Func<int, T> value) => [.. Enumerable.Range(1, 60).Select(value)];

    private static string? Difference(string[] line)
    {
        Model model = Glm.FromFormula(line[0], Data, Family.Logit);
        string[][] expected = [.. line.Skip(1).Chunk(2)];
        string[] names = [.. model.Names.Select(name => name.Replace("[", "", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal))];
        if (!names.SequenceEqual(expected.Select(column => column[0])))
        {
            return $"{line[0]} gives {string.Join(", ", names)}, but R gives {string.Join(", ", expected.Select(column => column[0]))}";
        }

        IEnumerable<double> products = Designs.Columns(model).Select(column => column.Select((value, i) => value * Math.Sin(i + 1)).Sum());
        return products.Zip(expected, (found, column) => Math.Abs(found - double.Parse(column[1], CultureInfo.InvariantCulture)) / (1 + Math.Abs(found))).Max() < 1e-9
            ? null
            : $"{line[0]} gives other values";
    }
}
