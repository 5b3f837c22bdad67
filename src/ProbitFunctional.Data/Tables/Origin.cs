using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>Where a table came from, for messages and for the meaning of its text.</summary>
/// <param name="Name">The file's path or a description, safe to print.</param>
/// <param name="Unit">What its rows are counted in: "line" or "row".</param>
/// <param name="IsTyped">Whether the source declares which values are text, as objects and databases do.</param>
/// <param name="DecimalMark">The decimal mark that its numbers were written with.</param>
internal sealed record Origin(string Name, string Unit, bool IsTyped, char DecimalMark = '.')
{
    public string Place(long line) => string.Create(CultureInfo.InvariantCulture, $"{Name}, {Unit} {line}");
}
