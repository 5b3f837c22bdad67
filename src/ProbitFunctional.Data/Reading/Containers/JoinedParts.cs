using System.Collections.Immutable;

namespace ProbitFunctional.Data;

/// <summary>Joins the parts of a folder into one table. They must have the same columns, in any order.</summary>
internal sealed class JoinedParts(string name, ReadContext context)
{
    private readonly List<(Part Part, Table Table)> parts = [];
    private readonly List<Warning> warnings = [];
    private Origin? marked;

    /// <exception cref="BadInputException">The part does not suit the earlier ones.</exception>
    public void Add(Part part, Table table)
    {
        // A thousand parts would say the same thing a thousand times.
        warnings.AddRange([.. table.Warnings.Where(warning => warnings.Count(known => known.Code == warning.Code) < 3)]);
        if (table.RowCount == 0)
        {
            return;
        }

        if (parts is [var (firstPart, first), ..])
        {
            RequireSame(first, [.. first.ColumnNames], table, [.. table.ColumnNames], "column");
            RequireSame(first, [.. firstPart.Keys.Select(key => key.Key)], table, [.. part.Keys.Select(key => key.Key)], "folder key");
            if ((first.Origin.IsTyped, first.Origin.IsSheet) != (table.Origin.IsTyped, table.Origin.IsSheet))
            {
                throw new BadInputException($"{first.Origin.Name} and {table.Origin.Name} have different formats. Keep only the parts of one table in the folder.");
            }
        }

        marked = marked is null || table.Origin.Basis > marked.Basis ? table.Origin : marked;
        parts.Add((part, table));
    }

    public Table ToTable()
    {
        if (parts is not [var (firstPart, first), ..])
        {
            throw new BadInputException($"{name} is a folder with no rows of data in it. Give a data file, or a folder of parts.");
        }

        Origin origin = marked! with { Name = name };
        ImmutableArray<Chunk> chunks = [.. parts.SelectMany(part => part.Table.Chunks)];

        // A writer may keep the key in the files too.
        Header keys = context.FileHeader([.. firstPart.Keys.Select(key => key.Key).Except(first.ColumnNames)]);
        Column[] columns = [.. first.ReadColumns.Keys.Select(column => Join(column, origin)), .. keys.Kept.Select(field => KeyColumn(keys, field, origin, chunks))];
        return new Table(origin, [.. first.ColumnNames, .. keys.DistinctNames], columns, chunks, [.. warnings])
        {
            IgnoresCase = true,
            FirstGap = parts.Select(part => part.Table.FirstGap).FirstOrDefault(gap => gap is not null),
        };
    }

    private static void RequireSame(Table first, string[] expected, Table table, string[] found, string noun)
    {
        (Table? has, Table lacks, string[] names) = found.Except(expected).ToArray() is [_, ..] extra ? (table, first, extra)
            : expected.Except(found).ToArray() is [_, ..] absent ? (first, table, absent)
            : (null, table, []);
        if (has is not null)
        {
            throw new BadInputException(
                $"{has.Origin.Name} has the {noun}{(names.Length == 1 ? "" : "s")} {NameAdvice.List(names)}, which {lacks.Origin.Name} lacks. "
                + "The parts of a table must have the same columns: correct the file, or move it out of the folder.");
        }
    }

    private Column Join(string column, Origin origin)
    {
        Column[] pieces = [.. parts.Select(part => part.Table.ReadColumns[column])];
        ColumnTraits traits = pieces[0].Traits with
        {
            Problem = pieces.Select(piece => piece.Traits.Problem).FirstOrDefault(problem => problem is not null),
            DeclaredLevels = DeclaredOrder.Merge(pieces.Select(piece => (IReadOnlyList<string>)piece.DeclaredLevels)),
        };
        return new(origin, column, 0, [.. pieces.SelectMany(piece => piece.Chunks.Select(chunk => chunk.Only(piece.Slot)))], traits);
    }

    // A folder's name has no type, so it is read as a cell of text is. Hive and DuckDB have their own words for null.
    private Column KeyColumn(Header keys, int field, Origin origin, ImmutableArray<Chunk> chunks)
    {
        string key = keys.Names[field];
        string[] values = [.. parts.SelectMany(part => Enumerable.Repeat(part.Part.Keys.Last(pair => pair.Key == key).Value, part.Table.Chunks.Length))];
        values = Array.ConvertAll(values, value => value is "__HIVE_DEFAULT_PARTITION__" or "NULL" ? "" : value);
        double[] numbers = Array.ConvertAll(values, value => NumberText.Parse(value, '.', out double number, out _) == NumberForm.None ? double.NaN : number);
        bool isNumeric = !keys.IsText(field) && values.Index().All(value => value.Item == "" || !double.IsNaN(numbers[value.Index]));
        return Column.Beside(chunks, origin with { IsTyped = true, DecimalMark = '.' }, key, keys.TraitsOf(field, origin), (chunk, cells) =>
        {
            for (int row = 0; row < chunks[chunk].Rows; row++)
            {
                if (values[chunk] == "")
                {
                    cells.AddMissing();
                }
                else if (isNumeric)
                {
                    cells.AddSpelled(numbers[chunk], values[chunk]);
                }
                else
                {
                    cells.AddText(values[chunk]);
                }
            }
        });
    }
}
