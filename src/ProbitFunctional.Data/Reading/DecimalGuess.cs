namespace ProbitFunctional.Data;

/// <summary>
/// Finds the decimal mark that most of a file's first rows show. The file is read with it, and
/// <see cref="NumericColumns"/> has the last word once it is known which columns a model takes as numbers.
/// </summary>
internal static class DecimalGuess
{
    /// <summary>The origin, with the mark and what it rests on.</summary>
    public static Origin Find(Layout layout, Origin origin, Separator separator)
    {
        int points = 0;
        int commas = 0;
        foreach (Record record in layout.Body)
        {
            foreach (string cell in record.Fields)
            {
                points += Shows(cell, '.') ? 1 : 0;
                commas += Shows(cell, ',') ? 1 : 0;
            }
        }

        if (commas > points && separator.Character == ',')
        {
            layout.Warnings.Add(Warning.Create(
                "decimal-comma",
                $"{origin.Name} has commas both between its fields and in quoted numbers, where they were read as decimal marks. If they are not, use {SettingFor('.')}."));
        }

        char mark = commas > points ? ',' : '.';
        return origin with
        {
            DecimalMark = mark,
            UsualMark = separator.Character == ';' ? ',' : '.',
            Basis = points + commas == 0 ? MarkBasis.None : HasMeasurements(layout, mark) ? MarkBasis.Strong : MarkBasis.Weak,
        };
    }

    /// <summary>How a message says to give the mark.</summary>
    public static string SettingFor(char mark) => Setting.Name("ReadOptions.Decimal", $"\"{mark}\"");

    private static bool Shows(string cell, char mark) =>
        cell.Contains(mark) && cell[^1] != mark && !Amount.IsGrouped(cell, mark) && NumberText.Parse(cell, mark, out _, out _) != NumberForm.None;

    // Lists of answers and section numbers count from 1 to a few dozen on both sides of the mark.
    private static bool HasMeasurements(Layout layout, char mark)
    {
        const int MostAnswers = 30;
        for (int field = 0; field < layout.Width; field++)
        {
            foreach (Record record in layout.IsNumeric(field) ? layout.Body : [])
            {
                if (Shows(record[field], mark) && !Array.TrueForAll(record[field].Split(mark), IsAnswer))
                {
                    return true;
                }
            }
        }

        return false;

        static bool IsAnswer(string part) => part is [>= '1' and <= '9', ..] && int.TryParse(part, out int answer) && answer <= MostAnswers;
    }
}
