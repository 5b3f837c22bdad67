namespace ProbitFunctional.Data;

/// <summary>
/// Settles how the columns that a model takes as numbers are read. Only they may decide the decimal mark, since answers
/// such as 1,3 in another column look like numbers too. The rest of the file can only confirm it.
/// </summary>
internal static class NumericColumns
{
    /// <summary>The decimal mark, and the table with a new column for each that is to be read differently.</summary>
    /// <exception cref="BadInputException">A mark may be a decimal mark or may group thousands.</exception>
    public static (char Mark, Table Table) Settle(Table table, IEnumerable<Column> used, List<Warning> warnings)
    {
        Origin origin = table.Origin;
        Column[] columns = [.. used.Where(column => !column.IsText && !column.Origin.IsTyped && column.Kind != ColumnKind.Logical)];
        bool isGiven = origin.Basis == MarkBasis.Given;
        if (origin.IsTyped || Array.TrueForAll(columns, column => IsReadWith(column, origin.DecimalMark) && (isGiven || (IsPointUsual(origin) && !MarkEvidence.MayBeThousands(column)))))
        {
            return (origin.DecimalMark, table);
        }

        MarkEvidence[] evidence = Array.ConvertAll(columns, MarkEvidence.Of);
        if (origin.Basis == MarkBasis.Weak && origin.DecimalMark != origin.UsualMark && Array.Exists(evidence, column => column.Doubt is not null))
        {
            origin = origin with { DecimalMark = origin.UsualMark, Basis = MarkBasis.None };
        }

        (int points, int commas) = (evidence.Sum(column => column.Showing('.')), evidence.Sum(column => column.Showing(',')));
        char mark = isGiven || points == commas ? origin.DecimalMark : points > commas ? '.' : ',';
        foreach ((Column column, MarkEvidence cells) in columns.Zip(evidence))
        {
            if (!isGiven && cells.Showing(mark) == 0 && Judge(column.Name, cells, origin, mark, isShown: points != commas) is { } warning)
            {
                warnings.Add(warning);
            }

            if (!IsReadWith(column, mark))
            {
                table = AmountReader.Read(table, column, mark, readsLoneGroup: isGiven || !cells.HasThreeDecimals, warnings);
            }
        }

        return (mark, table);
    }

    private static bool IsReadWith(Column column, char mark) => column.TextCells == 0 && !column.Ask(new WasReadWith(mark)).Contains(false);

    private static bool IsPointUsual(Origin origin) => origin is { DecimalMark: '.', UsualMark: '.', IsSheet: false };

    /// <summary>Decides on a column that does not show the mark itself: nothing if it is plain, else a warning or a refusal.</summary>
    private static Warning? Judge(string label, MarkEvidence column, Origin origin, char mark, bool isShown)
    {
        if (column.Doubt is not var (place, text, found, amount))
        {
            return null;
        }

        bool isDecimal = found == mark;
        bool suitsSizes = isDecimal ? !column.SuggestsGroups && !column.HasOnlyWholeTypedNumbers : column.SuggestsGroups;
        bool isUsual = mark == origin.UsualMark;
        int signs = (origin.Basis == MarkBasis.Strong ? 1 : 0) + (isUsual ? 1 : 0) + (suitsSizes ? 1 : 0);
        string subject = $"{place}: {SafeText.Name(label)} is {SafeText.Quote(text)}";
        string name = found == '.' ? "point" : "comma";

        // Money seldom has three decimals, and dollars, pounds and yen are grouped with commas. A few values such as
        // 1.125 beside 250 may be doses, but many of them are thousands.
        bool isAccepted = !(amount.IsMoney && isDecimal)
            && (isShown || signs >= 2 || (found == ',' && amount.Unit is "$" or "US$" or "£" or "¥") || (isDecimal && IsPointUsual(origin) && column.DoubtfulCells < 5));
        if (!isAccepted)
        {
            throw new BadInputException(
                $"{subject}, where the {name} may be a decimal mark or may group thousands. Give the decimal mark with {DecimalGuess.SettingFor('.')} or {DecimalGuess.SettingFor(',')}.");
        }

        // Groups have a warning of their own.
        return !isDecimal || (isUsual && (isShown || signs == 3 || (IsPointUsual(origin) && suitsSizes))) ? null : Warning.Create(
            "decimal-guessed",
            $"{subject}, where the {name} was read as a decimal mark. If it groups thousands, use {DecimalGuess.SettingFor(mark == '.' ? ',' : '.')}.");
    }

    private sealed record WasReadWith(char Mark) : ColumnQuery<bool>
    {
        public override bool Of(Column column) => column.Chunks.All(chunk => chunk.Origin.DecimalMark == Mark);
    }
}
