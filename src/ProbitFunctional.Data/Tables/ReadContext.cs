namespace ProbitFunctional.Data;

/// <summary>What all the sources of one table share: the options, the memory budget, and the tally of the markers.</summary>
internal sealed record ReadContext(ReadOptions Options, ChunkStore Store, MissingMarkers? Markers)
{
    /// <summary>Whether the source is one part of a folder, which may have no rows.</summary>
    public bool IsPart { get; init; }

    /// <summary>Reads a whole table, and checks that the options that name things found them.</summary>
    public static Table Run(ReadOptions options, Func<ReadContext, Table> read)
    {
        Validate(options);
        var context = new ReadContext(options, ChunkStore.For(options.Storage), options.Missing is { } markers ? new(markers) : null);
        try
        {
            Table table = read(context);
            if (options.TextColumns?.FirstOrDefault(name => Header.Find(name, table.ColumnNames, table.IgnoresCase) is null) is { } absent)
            {
                throw new BadInputException(
                    $"{table.Origin.Name} has no column {SafeText.Quote(absent)}, which {Setting.Name("ReadOptions.TextColumns")} names. {NameAdvice.For(absent, table.ColumnNames)}");
            }

            options.Progress?.Report(new ReadProgress(table.RowCount, 1));
            return table.Warn(context.Markers?.Unmet(table.Origin));
        }
        catch
        {
            context.Store.Abandon();
            throw;
        }
    }

    /// <summary>The header of a file, whose names a formula may give in other letter case.</summary>
    public Header FileHeader(IReadOnlyList<string> names)
    {
        var header = new Header(names, Options.Columns, ignoresCase: true);
        header.ReadAsText(Options.TextColumns);
        return header;
    }

    private static void Validate(ReadOptions options)
    {
        string? fault = options.Delimiter is { } delimiter && !Separator.IsAllowed(delimiter) ? "The delimiter must be a tab, a space, or ASCII punctuation other than \" # . and -."
            : options.Decimal is not (null or '.' or ',') ? "The decimal mark must be a point or a comma."
            : options.Skip < 0 ? "The lines to skip must be 0 or more."
            : null;
        if (fault is not null)
        {
            throw new ArgumentOutOfRangeException(nameof(options), fault);
        }
    }
}
