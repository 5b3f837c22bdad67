using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>What a source's decimal mark rests on.</summary>
internal enum MarkBasis
{
    /// <summary>No cell shows a mark.</summary>
    None,

    /// <summary>Cells such as 1,3, which may also be lists of answers or section numbers.</summary>
    Weak,

    /// <summary>A column that can only be measurements.</summary>
    Strong,

    /// <summary>The user gave it.</summary>
    Given,
}

/// <summary>Where a table came from, for messages and for the meaning of its text.</summary>
/// <param name="Name">The file's name or a description, safe to print. Warnings are saved and shared, so it has no folder.</param>
/// <param name="Unit">What its rows are counted in: "line" or "row".</param>
/// <param name="IsTyped">Whether the source declares which values are text, as objects and databases do.</param>
/// <param name="DecimalMark">The decimal mark that its numbers were read with.</param>
internal sealed record Origin(string Name, string Unit, bool IsTyped, char DecimalMark = '.')
{
    public MarkBasis Basis { get; init; }

    /// <summary>The decimal mark that is usual in such a file: a comma where semicolons part the fields.</summary>
    public char UsualMark { get; init; } = '.';

    /// <summary>Whether it is a sheet, in which only the numbers that were typed as text have a word and a decimal mark.</summary>
    public bool IsSheet { get; init; }

    /// <summary>The markers that the user gave, if any.</summary>
    public MissingMarkers? Markers { get; init; }

    public string Place(long line) => string.Create(CultureInfo.InvariantCulture, $"{Name}, {Unit} {line}");
}
