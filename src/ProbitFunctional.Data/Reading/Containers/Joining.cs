using System.Collections.Immutable;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>A column that the key=value names of folders give. A name has no type, so it is read as a cell of text is.</summary>
/// <param name="Name">The key.</param>
/// <param name="Traits">What else is known of the column.</param>
/// <param name="Values">Each part's value; empty where it is missing.</param>
internal sealed record FolderKey(string Name, ColumnTraits Traits, string[] Values)
{
    public bool IsNumeric { get; } = !Traits.IsText && Array.TrueForAll(Values, value => value == "" || !double.IsNaN(NumberOf(value)));

    public void Fill(int part, int rows, CellBuilder cells)
    {
        (string value, double number) = (Values[part], NumberOf(Values[part]));
        for (int row = 0; row < rows; row++)
        {
            if (value == "")
            {
                cells.AddMissing();
            }
            else if (IsNumeric)
            {
                cells.AddSpelled(number, value);
            }
            else
            {
                cells.AddText(value);
            }
        }
    }

    private static double NumberOf(string value) => NumberText.Parse(value, '.', out double number, out _) == NumberForm.None ? double.NaN : number;
}

/// <summary>Makes the table of a folder from all its parts, or on a worker, that table's rows from one of them.</summary>
internal sealed record Joining(TableOutline Whole, FolderKey[] Keys) : Derivation<Table, Table>
{
    /// <param name="parts">The parts' numbers and tables.</param>
    /// <param name="store">The room for the keys' cells; null for one of their own.</param>
    public Table Join(IEnumerable<(int Number, Table Table)> parts, ChunkStore? store = null)
    {
        (int Number, Table Table)[] full = [.. parts.Where(part => part.Table.RowCount > 0)];
        ImmutableArray<Chunk> chunks = [.. full.SelectMany(part => part.Table.Chunks)];
        int[] partOfChunk = [.. full.SelectMany(part => Enumerable.Repeat(part.Number, part.Table.Chunks.Length))];
        IEnumerable<Chunk> Only(string name) => full.Select(part => part.Table.ReadColumns[name]).SelectMany(piece => piece.Chunks.Select(chunk => chunk.Only(piece.Slot)));
        Column[] columns =
        [
            .. Whole.ReadColumns.Select(column => new Column(Whole.Origin, column.Key, 0, [.. Only(column.Key)], column.Value)),
            .. Keys.Select(key => Column.Beside(
                chunks, Whole.Origin with { IsTyped = true, DecimalMark = '.' }, key.Name, key.Traits, store, (chunk, cells) => key.Fill(partOfChunk[chunk], chunks[chunk].Rows, cells))),
        ];
        return new(Whole.Origin, Whole.ColumnNames, columns, chunks, Whole.Warnings) { IgnoresCase = true, FirstGap = Whole.FirstGap };
    }

    protected override Table From(Table piece, Site site) => Join([(site.Part, piece)], new(site.Chunks));
}
