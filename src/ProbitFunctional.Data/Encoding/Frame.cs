using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>The supposition that every row has one level of a category.</summary>
internal sealed record Setting(Variable Variable, int Level)
{
    public string Name => Variable.Category!.Names[Level];

    /// <summary>Whether the supposition can change a variable's values.</summary>
    public bool Reaches(Variable other) => other == Variable || (Variable.PlainColumn is { } column && other.Columns.Contains(column));
}

/// <summary>
/// The values of variables and terms in up to a tile's worth of kept rows. Each array that it gives is
/// <see cref="Tile.Capacity"/> long, zero after the last row, and not to be written to.
/// </summary>
internal sealed class Frame(ChunkReader reader, int first, int rows)
{
    private readonly Dictionary<string, double[]> columns = [];
    private readonly Dictionary<Variable, double[]> values = [];

    public int Rows => rows;

    public double[] Ones => field ??= Actual?.Ones ?? Filled(1);

    private Setting? Setting { get; init; }

    /// <summary>The frame that this one departs from by its <see cref="Setting"/>.</summary>
    private Frame? Actual { get; init; }

    /// <summary>The same rows as they would be under a supposition.</summary>
    public Frame Suppose(Setting setting) => new(reader, first, rows) { Setting = setting, Actual = this };

    public string Place(int row) => reader.Place(first + row);

    /// <summary>A row's place in its chunk.</summary>
    public int PlaceInChunk(int row) => reader.Kept.PlaceOf(first + row);

    public double[] Filled(double value)
    {
        var filled = new double[Tile.Capacity];
        filled.AsSpan(0, rows).Fill(value);
        return filled;
    }

    public double[] Numbers(string column)
    {
        if (Setting is not null)
        {
            return Setting.Variable.PlainColumn == column ? Filled(Setting.Variable.Category!.Values[Setting.Level]) : Actual!.Numbers(column);
        }

        if (!columns.TryGetValue(column, out double[]? numbers))
        {
            columns[column] = numbers = new double[Tile.Capacity];
            reader.ReadNumbers(column, first, numbers.AsSpan(0, rows));
        }

        return numbers;
    }

    /// <summary>1 where a column's cell is this text, and 0 elsewhere.</summary>
    public double[] Matches(string column, string text)
    {
        if (Setting?.Variable.PlainColumn == column)
        {
            return Filled(ChunkReader.IsMatch(Setting.Name, Words.Compose(text)) ? 1 : 0);
        }

        ReadOnlySpan<bool> matches = reader.Matches(column, text).AsSpan(first, rows);
        var numbers = new double[Tile.Capacity];
        for (int i = 0; i < matches.Length; i++)
        {
            numbers[i] = matches[i] ? 1 : 0;
        }

        return numbers;
    }

    /// <summary>A variable's numbers, which are all finite.</summary>
    public double[] Values(Variable variable)
    {
        if (variable.PlainColumn is { } column)
        {
            return Numbers(column);
        }

        if (Setting?.Reaches(variable) == false)
        {
            return Actual!.Values(variable);
        }

        if (!values.TryGetValue(variable, out double[]? computed))
        {
            values[variable] = computed = new Arithmetic(this, null).Evaluate(variable.Source).Values;
            RequireFinite(computed, [variable]);
        }

        return computed;
    }

    /// <summary>Writes a variable's numbers. A plain column goes straight from the table.</summary>
    public void CopyValues(Variable variable, Span<double> destination)
    {
        if (variable.PlainColumn is { } column)
        {
            reader.ReadNumbers(column, first, destination);
        }
        else
        {
            Values(variable).AsSpan(0, rows).CopyTo(destination);
        }
    }

    /// <summary>Each row's level of a category.</summary>
    public ReadOnlySpan<int> Levels(Variable variable)
    {
        ReadOnlySpan<int> levels = variable.PlainColumn is null
            ? Array.ConvertAll(Values(variable)[..rows], variable.Category!.Find)
            : reader.Levels(variable).AsSpan(first, rows);
        return levels.IndexOf(-1) is >= 0 and int row ? throw Unseen(variable, row) : levels;
    }

    /// <summary>The level that the supposition gives a category in every row, if it gives one.</summary>
    public int? SupposedLevel(Variable variable) =>
        Setting is null ? null
        : variable == Setting.Variable ? Setting.Level
        : variable.PlainColumn is { } column && column == Setting.Variable.PlainColumn ? variable.Category!.Find(Setting.Name)
        : null;

    /// <summary>Refuses the first row in which a function or a product of variables is infinite or no number.</summary>
    public void RequireFinite(ReadOnlySpan<double> numbers, IEnumerable<Variable> sources, string sign = ":")
    {
        for (int row = 0; row < rows; row++)
        {
            if (!double.IsFinite(numbers[row]))
            {
                throw NotFinite(row, [.. sources], sign);
            }
        }
    }

    private BadInputException NotFinite(int row, Variable[] sources, string sign)
    {
        IEnumerable<string> cells = sources.SelectMany(source => source.Columns).Distinct().Take(5).Select(column =>
            $"{SafeText.Name(column)} is {SafeText.Quote(Setting?.Variable.PlainColumn == column ? Setting.Name : reader.Cell(column, first + row))}");
        string subject = SafeText.Name(string.Join(sign, sources.Select(source => source.Label)));
        string need = sources is not [{ Source: { Kind: NodeKind.Call } call }] ? "" : call.Text switch
        {
            "log" or "log2" or "log10" => " A logarithm needs a number above zero.",
            "sqrt" => " A square root needs a number that is not negative.",
            _ => "",
        };
        return new($"{Place(row)}: {subject} is not a finite number where {string.Join(" and ", cells)}.{need} Correct the value, or change the formula.");
    }

    private BadInputException Unseen(Variable variable, int row)
    {
        string level = variable.PlainColumn is { } column ? reader.Cell(column, first + row) : NumberText.Name(Values(variable)[row]);
        return new(
            $"{Place(row)}: {SafeText.Name(variable.PlainColumn ?? variable.Label)} is {SafeText.Quote(level)}, a level that the model was not fitted to. "
            + $"{LevelSurvey.Advice(level, variable.Category!)} Correct it, leave it empty, or fit the model to data that have it.");
    }
}
