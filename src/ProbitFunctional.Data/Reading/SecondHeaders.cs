namespace ProbitFunctional.Data;

/// <summary>
/// Finds the rows of question texts, labels or units that exports put below the names. One word among numbers is a typo,
/// so such a row needs two signs, and no cell that the rows below could have.
/// </summary>
internal static class SecondHeaders
{
    private const int MostRows = 5;

    /// <summary>How many of the records below the header belong to it.</summary>
    public static int Count(List<Record> body, Layout layout)
    {
        int count = 0;
        while (count < Math.Min(MostRows, body.Count - 1) && IsOne(body, count, layout))
        {
            count++;
        }

        return count;
    }

    private static bool IsOne(List<Record> body, int index, Layout layout)
    {
        Record record = body[index];
        if (layout.HasNumber(record))
        {
            return false;
        }

        if ((record.Filled > 1 || Prose.IsRule(record.Lead)) && Array.TrueForAll(record.Fields, Prose.IsDashes))
        {
            return !body.Skip(index + 1).Any(row => row.Filled > 1 && row.Fields.Contains(record.Lead));
        }

        int signs = 0;
        for (int field = 0; field < record.Fields.Length; field++)
        {
            string cell = record[field];
            if (cell.Length == 0 || MissingMarkers.IsLookalike(cell) || MissingMarkers.MayBeZero(cell))
            {
                continue;
            }

            if (layout.IsNumeric(field))
            {
                // 5.73o and #DIV/0! are faults in a value.
                if ((!Prose.IsSentence(cell) && cell.Count(char.IsAsciiDigit) >= Math.Max(1, cell.Count(char.IsLetter)) && !char.IsAsciiLetterUpper(cell[0])) || cell is ['#', _, ..])
                {
                    return false;
                }

                signs += Prose.IsSentence(cell) ? 2 : 1;
            }
            else if (body.Skip(index + 1).Any(row => row[field] == cell))
            {
                return false;
            }
            else if (Prose.IsSentence(cell) && body.Count > MostRows + 2 && !body.Skip(MostRows).Any(row => Prose.IsSentence(row[field])))
            {
                signs++;
            }
        }

        return signs >= 2 && record.Fields.Length <= layout.Width;
    }
}
