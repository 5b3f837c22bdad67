// Makes tables from the frames of Microsoft.Data.Analysis and of Deedle. A gap in either is a missing value.
using System.Collections;
using Deedle;
using Microsoft.Data.Analysis;
using ProbitFunctional;

string path = Path.Combine(AppContext.BaseDirectory, "anes96.csv");

DataFrame analysis = DataFrame.LoadCsv(path);
analysis["age"][0] = null;
Show("Microsoft.Data.Analysis", Table.FromColumns([.. analysis.Columns.Select(column => (column.Name, (IEnumerable)column))]));

Frame<int, string> deedle = Frame.ReadCsv(path);
deedle.ReplaceColumn("age", deedle.GetColumn<double>("age").Where(cell => cell.Key != 0));

// A series' Values would skip its gaps, and so shift the rows.
IEnumerable Cells(string name) => deedle.GetColumn<object>(name).GetAllValues().Select(cell => cell.HasValue ? cell.Value : null);
Show("Deedle", Table.FromColumns([.. deedle.ColumnKeys.Select(name => (name, Cells(name)))]));

static void Show(string source, Table table)
{
    Fit fit = Glm.FromFormula("vote ~ selfLR + age", table, Family.Probit).Fit();
    Console.WriteLine($"{source}: {fit.Model.Rows} rows, log-likelihood {fit.LogLikelihood:F5}");
}
