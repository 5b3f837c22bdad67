using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.Json.Serialization;

namespace ProbitFunctional;

/// <summary>How to read a table. What is left unset is worked out from the data.</summary>
public sealed record ReadOptions
{
    /// <summary>The character between fields. A space means any run of spaces and tabs, as in aligned columns.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark: a point or a comma.</summary>
    [SuppressMessage("Naming", "CA1720", Justification = "It has the name of the command's option.")]
    public char? Decimal { get; init; }

    /// <summary>The text's encoding. A byte-order mark overrides it.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The cells that mean a missing value, in place of NA, #N/A, NaN and a point. An empty cell always does. Numbers match by value.</summary>
    public IReadOnlyCollection<string>? Missing { get; init; }

    /// <summary>How many lines or rows come before the header, or before the rows if there is none.</summary>
    public int? Skip { get; init; }

    /// <summary>Whether the data have no line of names. The columns are then V1, V2, and so on.</summary>
    public bool NoHeader { get; init; }

    /// <summary>The columns to read as they are written, so that 0117 and 117 are two levels.</summary>
    public IReadOnlyCollection<string>? TextColumns { get; init; }

    /// <summary>A workbook's sheet, by its name or its number from 1. By default, the first visible one that has cells.</summary>
    public string? Sheet { get; init; }

    /// <summary>Read only these columns, which saves time and memory. Names that the data lack are ignored.</summary>
    public IReadOnlyCollection<string>? Columns { get; init; }

    /// <summary>Where the rows are kept.</summary>
    public Storage Storage { get; init; }

    /// <summary>Told how far the reading has come, on the thread that reads.</summary>
    public IProgress<ReadProgress>? Progress { get; init; }

    /// <summary>Ends the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }
}

/// <summary>How far the reading of a table has come.</summary>
[JsonConverter(typeof(ValueJsonConverter<ReadProgress>))]
public sealed record ReadProgress
{
    internal ReadProgress(long rows, double? fraction)
    {
        Rows = rows;
        Fraction = fraction;
    }

    /// <summary>The rows read so far.</summary>
    public long Rows { get; }

    /// <summary>The share that is done, from 0 to 1; null if the source's size is unknown.</summary>
    public double? Fraction { get; }
}
