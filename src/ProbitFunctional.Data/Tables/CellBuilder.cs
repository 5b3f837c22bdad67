using System.Runtime.CompilerServices;

namespace ProbitFunctional.Data;

/// <summary>Collects one column of the open chunk.</summary>
internal sealed class CellBuilder(ChunkBuilder chunk)
{
    private readonly double[] numbers = new double[chunk.Capacity];
    private readonly byte[] zeros = new byte[chunk.Capacity];
    private Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> wordCodes;
    private List<string>? words;
    private int[]? codes;
    private int count;
    private int numberCells;
    private int textCells;
    private bool hasInfinity;

    public void AddMissing() => AddCell(double.NaN, 0);

    /// <summary>Adds a finite number, with the zeros that its text was padded with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddFinite(double number, byte padding)
    {
        numberCells++;
        AddCell(number, padding);
    }

    /// <summary>Adds any double. NaN is missing.</summary>
    public void AddNumber(double number)
    {
        hasInfinity |= double.IsInfinity(number);
        numberCells += double.IsNaN(number) ? 0 : 1;
        AddCell(number, 0);
    }

    /// <summary>Adds a number whose text cannot be had back from its value, such as a 19-digit identifier.</summary>
    public void AddSpelled(double number, ReadOnlySpan<char> text)
    {
        SetWord(text);
        AddNumber(number);
    }

    public void AddText(ReadOnlySpan<char> text)
    {
        SetWord(text);
        textCells++;
        AddMissing();
    }

    /// <summary>Writes the cells into the chunk, and starts afresh.</summary>
    public Piece Pack()
    {
        ReadOnlySpan<byte> padding = zeros.AsSpan(0, count);
        var piece = new Piece
        {
            Numbers = numberCells > 0 ? chunk.Write<double>(numbers.AsSpan(0, count)) : default,
            Zeros = padding.ContainsAnyExcept((byte)0) ? chunk.Write(padding) : default,
            NumberCells = numberCells,
            TextCells = textCells,
            HasInfinity = hasInfinity,
        };
        if (words is { Count: > 0 })
        {
            piece = PackWords(piece, words);
        }

        count = numberCells = textCells = 0;
        hasInfinity = false;
        return piece;
    }

    private Piece PackWords(Piece piece, List<string> distinct)
    {
        var ends = new int[distinct.Count];
        for (int i = 0, end = 0; i < ends.Length; i++)
        {
            ends[i] = end += distinct[i].Length;
        }

        piece = piece with
        {
            Codes = chunk.Write<int>(codes.AsSpan(0, count)),
            WordEnds = chunk.Write<int>(ends),
            Letters = chunk.Write(string.Concat(distinct).AsSpan()),
        };
        codes.AsSpan().Fill(-1);
        distinct.Clear();
        wordCodes.Dictionary.Clear();
        return piece;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddCell(double number, byte padding)
    {
        int row = count++;
        numbers[row] = number;
        zeros[row] = padding;
    }

    private void SetWord(ReadOnlySpan<char> text)
    {
        if (words is null || codes is null)
        {
            words = [];
            wordCodes = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
            codes = new int[numbers.Length];
            codes.AsSpan().Fill(-1);
        }

        if (!wordCodes.TryGetValue(text, out int code))
        {
            string word = text.ToString();
            code = words.Count;
            wordCodes.Dictionary.Add(word, code);
            words.Add(Words.Compose(word));
            chunk.Letters += word.Length;
        }

        codes[count] = code;
    }
}
