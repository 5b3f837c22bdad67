namespace ProbitFunctional.Kernels.Tests;

public class CellsTests
{
    [Fact]
    public void Chosen_rows_are_copied_from_each_kind_of_matrix_at_every_remainder()
    {
        foreach (int count in Enumerable.Range(1, 17).Append(Tile.Capacity))
        {
            for (int columns = 1; columns <= 9; columns++)
            {
                int[] chosen = [.. Enumerable.Range(0, count).Select(k => 2 * k)];
                foreach (Cells cells in EachKind(2 * count, columns, (i, j) => i % 2 == 0 ? (100 * i) + j : double.NaN))
                {
                    Tile tile = Empty(count, columns);
                    Assert.True(cells.CopyTo(chosen, tile, 1));
                    for (int j = 0; j < columns; j++)
                    {
                        Assert.Equal(chosen.Select(i => (100.0 * i) + j), tile.Column(1 + j).ToArray());
                    }
                }
            }
        }
    }

    [Fact]
    public void A_value_that_is_not_finite_is_found_in_every_place()
    {
        int[] all = [.. Enumerable.Range(0, 11)];
        for (int place = 0; place < 11 * 6; place++)
        {
            Assert.All(EachKind(11, 6, (i, j) => (6 * i) + j == place ? double.NegativeInfinity : 1), cells => Assert.False(cells.CopyTo(all, Empty(11, 6), 1)));
        }
    }

    private static Tile Empty(int rows, int columns)
    {
        var layout = new RowLayout(1 + columns, true, [], RowExtras.None);
        return new(layout, new double[layout.TileLength], rows);
    }

    private static Cells[] EachKind(int rows, int columns, Func<int, int, double> value)
    {
        var rectangular = new double[rows, columns];
        for (int at = 0; at < rows * columns; at++)
        {
            rectangular[at / columns, at % columns] = value(at / columns, at % columns);
        }

        return
        [
            Cells.Of(rectangular),
            Cells.OfRows([.. Enumerable.Range(0, rows).Select(i => Enumerable.Range(0, columns).Select(j => value(i, j)).ToArray())], columns),
            Cells.OfColumnMajor([.. Enumerable.Range(0, rows * columns).Select(at => value(at % rows, at / rows))], rows, columns),
        ];
    }
}
