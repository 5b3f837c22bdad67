using System.Collections.Immutable;

namespace ProbitFunctional.Data;

/// <summary>What is known of a table apart from its cells.</summary>
internal sealed record TableOutline(
    Origin Origin, ImmutableArray<string> ColumnNames, Dictionary<string, ColumnTraits> ReadColumns, long RowCount, ImmutableArray<Warning> Warnings, string? FirstGap)
{
    public static TableOutline Of(Table table) => new(
        table.Origin, table.ColumnNames, table.ReadColumns.ToDictionary(column => column.Key, column => column.Value.Traits), table.RowCount, table.Warnings, table.FirstGap);
}

/// <summary>Settles how the parts of a folder make one table. They must have the same columns, in any order.</summary>
internal sealed class JoinedParts(string name, ReadContext context)
{
    private readonly List<(Part Part, TableOutline Table)> parts = [];
    private readonly List<Warning> warnings = [];
    private (Part Part, TableOutline Table)? leading;
    private Origin? marked;

    /// <exception cref="BadInputException">The part does not suit the earlier ones.</exception>
    public void Add(Part part, TableOutline table)
    {
        // A thousand parts would say the same thing a thousand times.
        warnings.AddRange([.. table.Warnings.Where(warning => warnings.Count(known => known.Code == warning.Code) < 3)]);
        parts.Add((part, table));
        if (table.RowCount == 0)
        {
            return;
        }

        (Part firstPart, TableOutline first) = leading ??= (part, table);
        RequireSame(first, [.. first.ColumnNames], table, [.. table.ColumnNames], "column");
        RequireSame(first, [.. firstPart.Keys.Select(key => key.Key)], table, [.. part.Keys.Select(key => key.Key)], "folder key");
        if ((first.Origin.IsTyped, first.Origin.IsSheet) != (table.Origin.IsTyped, table.Origin.IsSheet))
        {
            throw new BadInputException($"{first.Origin.Name} and {table.Origin.Name} have different formats. Keep only the parts of one table in the folder.");
        }

        marked = marked is null || table.Origin.Basis > marked.Basis ? table.Origin : marked;
    }

    /// <exception cref="BadInputException">No part has a row.</exception>
    public Joining Settle()
    {
        if (leading is not var (firstPart, first))
        {
            throw new BadInputException($"{name} is a folder with no rows of data in it. Give a data file, or a folder of parts.");
        }

        Origin origin = marked! with { Name = name, Markers = marked.Markers is null ? null : context.Markers };
        TableOutline[] full = [.. parts.Select(part => part.Table).Where(table => table.RowCount > 0)];

        // A writer may keep the key in the files too.
        Header keys = context.FileHeader([.. firstPart.Keys.Select(key => key.Key).Except(first.ColumnNames)]);
        var outline = new TableOutline(
            origin,
            [.. first.ColumnNames, .. keys.DistinctNames],
            first.ReadColumns.Keys.ToDictionary(column => column, column => Traits([.. full.Select(table => table.ReadColumns[column])])),
            full.Sum(table => table.RowCount),
            [.. warnings],
            full.Select(table => table.FirstGap).FirstOrDefault(gap => gap is not null));
        return new(outline, [.. keys.Kept.Select(field => new FolderKey(keys.Names[field], keys.TraitsOf(field, origin), ValuesOf(keys.Names[field])))]);
    }

    private static void RequireSame(TableOutline first, string[] expected, TableOutline table, string[] found, string noun)
    {
        (TableOutline? has, TableOutline lacks, string[] names) = found.Except(expected).ToArray() is [_, ..] extra ? (table, first, extra)
            : expected.Except(found).ToArray() is [_, ..] absent ? (first, table, absent)
            : (null, table, []);
        if (has is not null)
        {
            throw new BadInputException(
                $"{has.Origin.Name} has the {noun}{(names.Length == 1 ? "" : "s")} {NameAdvice.List(names)}, which {lacks.Origin.Name} lacks. "
                + "The parts of a table must have the same columns: correct the file, or move it out of the folder.");
        }
    }

    private static ColumnTraits Traits(ColumnTraits[] pieces) => pieces[0] with
    {
        Problem = pieces.Select(piece => piece.Problem).FirstOrDefault(problem => problem is not null),
        DeclaredLevels = DeclaredOrder.Merge(pieces.Select(piece => (IReadOnlyList<string>)piece.DeclaredLevels)),
    };

    // Hive and DuckDB have their own words for null.
    private string[] ValuesOf(string key) => [.. parts
        .Select(part => part.Table.RowCount == 0 ? "" : part.Part.Keys.Last(pair => pair.Key == key).Value)
        .Select(value => value is "__HIVE_DEFAULT_PARTITION__" or "NULL" ? "" : value)];
}
