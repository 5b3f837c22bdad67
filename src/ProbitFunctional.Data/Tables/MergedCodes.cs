using Spellings = System.Collections.Generic.Dictionary<double, (byte Zeros, string? Word)>;

namespace ProbitFunctional.Data;

/// <summary>Finds two cells of a numeric column that differ as text but not as numbers, such as 0117 and 117.</summary>
internal static class MergedCodes
{
    /// <summary>The warning for a column that is taken as categories; null if it needs none.</summary>
    public static Warning? Of(Column column)
    {
        if (column.Kind != ColumnKind.Numeric || !column.Ask(new IsPlain()).Contains(false))
        {
            return null;
        }

        Spellings? earlier = null;
        foreach ((int part, (Spellings own, Warning? found)) in column.Ask(new Search([])).Index())
        {
            // A part that spells a number otherwise than an earlier one is searched again, for the place.
            Spellings others = own.Where(cell => earlier?.TryAdd(cell.Key, cell.Value) == false && earlier[cell.Key] != cell.Value).ToDictionary(cell => cell.Key, cell => earlier![cell.Key]);
            if ((others.Count == 0 ? found : column.Ask(new Search(others), [part]).Single().Found) is { } warning)
            {
                return warning;
            }

            earlier ??= own;
        }

        return null;
    }

    private sealed record IsPlain : ColumnQuery<bool>
    {
        public override bool Of(Column column) => column.Chunks.All(chunk => chunk.Pieces[column.Slot] is { Zeros.Count: 0, Codes.Count: 0 });
    }

    /// <summary>Gives each number's first spelling, up to the first cell that spells one in another way.</summary>
    private sealed record Search(Spellings Earlier) : ColumnQuery<(Spellings First, Warning? Found)>
    {
        public override (Spellings First, Warning? Found) Of(Column column)
        {
            var spellings = new Spellings(Earlier);
            foreach (Chunk chunk in column.Chunks)
            {
                Piece piece = chunk.Pieces[column.Slot];
                (string[] words, int[] codes, byte[] zeros) = (chunk.Words(column.Slot), chunk.Read<int>(piece.Codes), chunk.Read<byte>(piece.Zeros));
                foreach ((int row, double number) in chunk.Read<double>(piece.Numbers).Index())
                {
                    // Longer numbers are told apart by their text.
                    (byte, string?) own = (zeros.Length > 0 ? zeros[row] : default, codes.Length > 0 && codes[row] >= 0 ? words[codes[row]] : null);
                    if (Math.Abs(number) < NumberText.ExactLimit && !spellings.TryAdd(number, own) && spellings[number] != own && Spell(own) != Spell(spellings[number]))
                    {
                        return (spellings, Warning.Create(
                            "merged-codes",
                            $"{chunk.Place(row)}: {SafeText.Name(column.Name)} is {SafeText.Quote(Spell(own))}, and an earlier row has {SafeText.Quote(Spell(spellings[number]))}. "
                            + $"They are the same number, so they count as one category. If they are different codes, use {Setting.Name("ReadOptions.TextColumns", SafeText.Quote(column.Name))}."));
                    }

                    string Spell((byte Zeros, string? Word) cell) => cell.Word ?? NumberText.Spell(number, cell.Zeros, chunk.Origin.DecimalMark);
                }
            }

            return (spellings, null);
        }
    }
}
