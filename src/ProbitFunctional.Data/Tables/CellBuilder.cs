using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>Collects one column of the open chunk. A cell that is one of the user's markers becomes missing.</summary>
internal sealed class CellBuilder(ChunkBuilder chunk, bool isText)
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

    /// <summary>Whether the cells are kept as they are written, even numbers.</summary>
    public bool IsText => isText;

    public MissingMarkers? Markers { get; } = chunk.Origin.Markers;

    /// <summary>Whether a number goes in as it is, so that <see cref="AddFinite"/> needs no check before it.</summary>
    public bool TakesAnyNumber { get; } = !isText && chunk.Origin.Markers is null;

    /// <summary>The enumeration that the cells came from, if any.</summary>
    public Type? Enumeration { get; set; }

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
        if (!TakesAnyNumber && IsMarker(number))
        {
            AddMissing();
        }
        else if (isText && !double.IsNaN(number))
        {
            AddText(NumberText.Name(number));
        }
        else
        {
            hasInfinity |= double.IsInfinity(number);
            numberCells += double.IsNaN(number) ? 0 : 1;
            AddCell(number, 0);
        }
    }

    /// <summary>As <see cref="AddNumber"/> for each.</summary>
    [MethodImpl(Compile.Loop)]
    public void AddNumbers(ReadOnlySpan<double> values)
    {
        bool areFinite = TakesAnyNumber;
        foreach (double value in values)
        {
            areFinite &= double.IsFinite(value);
        }

        if (areFinite)
        {
            values.CopyTo(numbers.AsSpan(count));
            zeros.AsSpan(count, values.Length).Clear();
            (count, numberCells) = (count + values.Length, numberCells + values.Length);
            return;
        }

        foreach (double value in values)
        {
            AddNumber(value);
        }
    }

    /// <summary>Adds a number whose text cannot be had back from its value, such as a 19-digit identifier.</summary>
    public void AddSpelled(double number, ReadOnlySpan<char> text)
    {
        if (IsMarker(number))
        {
            AddMissing();
        }
        else if (isText)
        {
            AddText(text);
        }
        else
        {
            SetWord(text);
            AddNumber(number);
        }
    }

    public void AddText(ReadOnlySpan<char> text)
    {
        if (Markers?.Matches(text) != true)
        {
            SetWord(text);
            textCells++;
        }

        AddMissing();
    }

    public bool IsMarker(double number) => Markers?.Matches(number, chunk.Origin.DecimalMark) == true;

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
