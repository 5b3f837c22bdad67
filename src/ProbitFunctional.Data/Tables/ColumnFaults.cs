namespace ProbitFunctional.Data;

/// <summary>Finds the cell that keeps a column from being numbers, and words the message.</summary>
internal static class ColumnFaults
{
    private enum Cell
    {
        Text,
        Infinite,
        Number,
    }

    /// <summary>The message for the first cell that is text or infinite; null if there is none.</summary>
    public static string? NotFiniteNumbers(Column column)
    {
        string name = SafeText.Name(column.Name);
        if (column.TextCells > 0)
        {
            (string place, string text) = First(column, Cell.Text)!.Value;
            return $"{place}: {name} is {SafeText.Quote(text)}, which is not a number{Contrast(column)}. {Advice(column, text)}";
        }

        return First(column, Cell.Infinite) is var (where, infinite)
            ? $"{where}: {name} is {SafeText.Quote(infinite)}, which is not a finite number. Correct it, or leave it empty to drop the row."
            : null;
    }

    // Where most cells are text, the odd one out is the number.
    private static string Contrast(Column column) =>
        column.NumberCells < column.TextCells && First(column, Cell.Number) is var (place, text)
            ? $", while {(place.StartsWith($"{column.Origin.Name}, ", StringComparison.Ordinal) ? place[(column.Origin.Name.Length + 2)..] : place)} has the number {SafeText.Quote(text)}"
            : "";

    private static string Advice(Column column, string text)
    {
        string name = SafeText.Name(column.Name);
        bool isPlain = !char.IsDigit(name[0]) && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_');
        string factor = $"write factor({(isPlain ? name : $"`{name}`")}) if the column holds categories.";
        if (column.IsText)
        {
            return $"A number is needed here, so leave the column out of {Setting.Name("ReadOptions.TextColumns")}.";
        }

        if (column.Kind == ColumnKind.Text)
        {
            return "A number is needed here, so use another column, or correct this one.";
        }

        if (column.Origin.IsTyped)
        {
            return $"Correct it, or {factor}";
        }

        if (MissingMarkers.IsLookalike(text) || MissingMarkers.MayBeZero(text))
        {
            return $"If it marks a missing value, say so with {Setting.Name("ReadOptions.Missing", SafeText.Quote(text))}. Otherwise correct it, or {factor}";
        }

        char other = column.Origin.DecimalMark == '.' ? ',' : '.';
        bool mayBeDecimal = NumberText.Parse(text, other, out _, out _) != NumberForm.None;
        bool mayBeGrouped = Amount.WithoutGroups(text, column.Origin.DecimalMark) is not null;
        if (mayBeDecimal || mayBeGrouped)
        {
            return (mayBeDecimal ? $"If \"{other}\" is the decimal mark, say so with {DecimalGuess.SettingFor(other)}. " : "")
                + (mayBeGrouped ? $"If its thousands are grouped, confirm the decimal mark with {DecimalGuess.SettingFor(column.Origin.DecimalMark)}. " : "")
                + $"Otherwise correct it, or {factor}";
        }

        return Words.IsFormattedNumber(text)
            ? $"Give every number in the column the same unit, or none; or {factor}"
            : $"Correct it, or {factor}";
    }

    private static (string Place, string Text)? First(Column column, Cell wanted) => column.Ask(new FirstCell(wanted)).FirstOrDefault(found => found is not null);

    private sealed record FirstCell(Cell Wanted) : ColumnQuery<(string Place, string Text)?>
    {
        public override (string Place, string Text)? Of(Column column)
        {
            for (int index = 0; index < column.Chunks.Length; index++)
            {
                Chunk chunk = column.Chunks[index];
                Piece piece = chunk.Pieces[column.Slot];
                if (!(Wanted == Cell.Text ? piece.TextCells > 0 : Wanted == Cell.Infinite ? piece.HasInfinity : piece.NumberCells > 0))
                {
                    continue;
                }

                (string?[] cells, double[] numbers) = (column.ReadText(index), chunk.Read<double>(piece.Numbers));
                for (int row = 0; row < cells.Length; row++)
                {
                    double number = numbers.Length > 0 ? numbers[row] : double.NaN;
                    if (cells[row] is { } text && (Wanted == Cell.Infinite ? double.IsInfinity(number) : double.IsNaN(number) == (Wanted == Cell.Text)))
                    {
                        return (chunk.Place(row), text);
                    }
                }
            }

            return null;
        }
    }
}
