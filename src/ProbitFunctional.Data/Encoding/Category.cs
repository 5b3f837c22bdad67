using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>How a cell is matched with a level.</summary>
internal enum LevelKind
{
    /// <summary>By its text.</summary>
    Text,

    /// <summary>By its value, so that 2.0 is the level 2.</summary>
    Number,

    /// <summary>By its truth, so that YES, true and 1 are the level yes.</summary>
    Logical,
}

/// <summary>The levels of a categorical variable. The first is the reference.</summary>
internal sealed class Category
{
    public const int MostLevels = 5_000;

    private readonly Dictionary<string, int> byName = new(StringComparer.Ordinal);
    private readonly Dictionary<double, int> byValue = [];

    public Category(LevelKind kind, IEnumerable<string> names)
    {
        Kind = kind;
        Names = [.. names];
        Values = [.. Names.Select(name => ValueOf(name, '.'))];
        for (int level = 0; level < Names.Length; level++)
        {
            byName[Names[level]] = level;
            if (kind != LevelKind.Text && !double.IsNaN(Values[level]))
            {
                byValue[Values[level]] = level;
            }
        }
    }

    /// <summary>The levels of a comparison.</summary>
    public static Category Truths { get; } = new(LevelKind.Logical, ["FALSE", "TRUE"]);

    public LevelKind Kind { get; }

    public string[] Names { get; }

    /// <summary>Each level as a number, or NaN if it is none.</summary>
    public double[] Values { get; }

    public int Count => Names.Length;

    /// <summary>Whether every level is of the category's kind, and no two match the same cell.</summary>
    public bool IsConsistent => (Kind == LevelKind.Text ? byName.Count : byValue.Count) == Count;

    public SupposedCell[] Cells => [.. Enumerable.Range(0, Count).Select(CellOf)];

    public SupposedCell CellOf(int level) => new(Values[level], Names[level]);

    /// <summary>The level that a cell matches, or -1.</summary>
    public int Find(string cell, char decimalMark = '.') =>
        Kind == LevelKind.Text ? byName.GetValueOrDefault(cell, -1) : Find(ValueOf(cell, decimalMark));

    /// <summary>The level of this value, or -1.</summary>
    public int Find(double value) => byValue.GetValueOrDefault(value, -1);

    public Category WithReference(int level) => new(Kind, Names.Where((_, other) => other != level).Prepend(Names[level]));

    private double ValueOf(string cell, char decimalMark) =>
        Kind == LevelKind.Logical && Words.Truth(cell) is { } truth ? (truth ? 1 : 0)
        : NumberText.Parse(cell, decimalMark, out double number, out _) == NumberForm.None ? double.NaN
        : number;
}
