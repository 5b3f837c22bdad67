using Microsoft.Data.Sqlite;
using Microsoft.FSharp.Core;
using static ProbitFunctional.Data.Tests.Tables.TableText;

namespace ProbitFunctional.Data.Tests.Tables;

public class ObjectSourcesTests
{
    private sealed record Patient(int? Age, decimal Dose, bool Ill, DayOfWeek Day, string? Ward, FSharpOption<double>? Ldl);

    [Fact]
    public void Columns_are_copied_with_null_and_NaN_as_missing()
    {
        double[] x = [1.5, double.NaN];
        Table table = Table.FromColumns(("x", x), ("n", new int?[] { null, 2 }), ("g", new List<string> { "NA", "" }), ("k", Enumerable.Range(1, 2)));
        x[0] = 9;

        Assert.Equal("x=1.5,NA; n=NA,2; g='NA',NA; k=1,2", table.Show());
        Assert.Equal("the table, row 2", table.Place(0, 1));
    }

    [Fact]
    public void A_dictionary_gives_columns() =>
        Assert.Equal("x=1,2", Table.FromColumns(new Dictionary<string, double[]> { ["x"] = [1, 2] }).Show());

    [Fact]
    public void Columns_of_unequal_length_are_refused() => Assert.Contains(
        "\"b\" has 1 values, but \"a\" has 2",
        Refusal(() => Table.FromColumns(("a", new[] { 1, 2 }), ("b", new[] { 1 }))),
        StringComparison.Ordinal);

    [Fact]
    public void Strings_of_digits_are_categories_with_a_warning()
    {
        Column zip = Table.FromColumns(("zip", new[] { "02", "01" })).Column("zip");

        Assert.Equal<string>(["01", "02"], zip.Levels(9).Names);
        Assert.Equal("numbers-as-levels", Assert.Single(zip.Doubts()).Code);
    }

    [Fact]
    public void Each_property_of_a_record_is_a_column()
    {
        Patient[] patients = [new(50, 0.1m, true, DayOfWeek.Monday, "A", 4.5), new(null, 2m, false, DayOfWeek.Friday, null, null)];
        Assert.Equal(
            "Age=50,NA; Dose=0.1,2; Ill='TRUE','FALSE'; Day='Monday','Friday'; Ward='A',NA; Ldl=4.5,NA", Table.FromRows(patients).Show());
    }

    [Fact]
    public void Rows_are_walked_once_across_many_chunks_on_disk()
    {
        int made = 0;
        Table table = Table.FromRows(Enumerable.Range(1, 20_000).Select(row => new { X = ++made }), new ReadOptions { Storage = Storage.Disk });

        Assert.Equal(Enumerable.Range(1, 20_000).Select(row => (double)row), table.Numbers("X"));
        Assert.All(table.Column("X").Chunks, chunk => Assert.True(chunk.IsOnDisk));
    }

    [Fact]
    public void A_null_row_or_a_type_without_members_is_refused()
    {
        Assert.Equal("the Patient rows, row 1 is null. Leave it out.", Refusal(() => Table.FromRows(new Patient?[] { null })));
        Assert.Contains("no properties or fields", Refusal(() => Table.FromRows(new[] { new[] { 1.0 } })), StringComparison.Ordinal);
    }

    [Fact]
    public void A_SQLite_query_gives_its_values_and_a_typo_that_SQLite_let_in_is_refused()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = """
            CREATE TABLE heart (chd INTEGER, ldl REAL, famhist TEXT, sbp REAL, id INTEGER, photo BLOB);
            INSERT INTO heart VALUES (1, 5.73, 'Present', 160, 9007199254740993, x'00'), (0, NULL, NULL, '14o', 9007199254740992, NULL), (-9, 3, 'Absent', 118, 1, NULL);
            SELECT * FROM heart;
            """;
        using SqliteDataReader reader = command.ExecuteReader();
        Table table = Table.FromReader(reader, new ReadOptions { Missing = ["-9"] });

        Assert.Equal("1,0,NA", table.Show("chd"));
        Assert.Equal("5.73,NA,3", table.Show("ldl"));
        Assert.Equal("'Present',NA,'Absent'", table.Show("famhist"));
        Assert.Equal(3, table.Column("id").Levels(9).Names.Length);
        Assert.StartsWith("the query, row 2: sbp is \"14o\"", Refusal(() => table.Show("sbp")), StringComparison.Ordinal);
        Assert.False(reader.IsClosed);
    }
}
