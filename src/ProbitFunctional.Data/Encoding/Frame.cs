using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>
/// The values of variables and terms in up to a tile's worth of kept rows. Each array that it gives is
/// <see cref="Tile.Capacity"/> long, zero after the last row, and not to be written to.
/// </summary>
internal sealed class Frame(ChunkReader? reader, int first, int rows)
{
    /// <summary>Stands for the logarithm of no exposure: so far down that the mean is exactly zero, while arithmetic with it stays finite.</summary>
    private const double LogOfZero = -1e9;

    private readonly Dictionary<string, double[]> columns = [];
    private readonly Dictionary<Variable, double[]> values = [];

    public int Rows => rows;

    public int Chunk => Reader.Chunk;

    public double[] Ones => field ??= Actual?.Ones ?? Filled(1);

    public Supposition? Supposition { get; private init; }

    /// <summary>The frame that this one departs from by its <see cref="Supposition"/>.</summary>
    private Frame? Actual { get; init; }

    private ChunkReader Reader => reader ?? throw new InvalidOperationException("A supposed row has only the columns that were supposed.");

    /// <summary>One row of which everything is supposed.</summary>
    public static Frame Of(Supposition supposition) => new(null, 0, 1) { Supposition = supposition };

    /// <summary>The same rows as they would be under a supposition.</summary>
    public Frame Suppose(Supposition supposition) => new(reader, first, rows) { Supposition = supposition, Actual = this };

    public string Place(int row) => reader?.Place(first + row) ?? Setting.Name("at");

    /// <summary>A row's place in its chunk.</summary>
    public int PlaceInChunk(int row) => Reader.Kept.PlaceOf(first + row);

    public double[] Filled(double value)
    {
        var filled = new double[Tile.Capacity];
        filled.AsSpan(0, rows).Fill(value);
        return filled;
    }

    public double[] Numbers(string column)
    {
        if (Supposition is not null)
        {
            return Supposition.CellOf(column) is { } cell ? Filled(cell.Number) : Actual!.Numbers(column);
        }

        if (!columns.TryGetValue(column, out double[]? numbers))
        {
            columns[column] = numbers = new double[Tile.Capacity];
            Reader.ReadNumbers(column, first, numbers.AsSpan(0, rows));
        }

        return numbers;
    }

    /// <summary>1 where a column's cell is one of the input's texts, and 0 elsewhere.</summary>
    public double[] Matches(Input input)
    {
        if (Supposition?.CellOf(input.Column) is { } cell)
        {
            return Filled(ChunkReader.IsAny(cell.Text, Array.ConvertAll(input.Texts!, text => Words.Compose(text))) ? 1 : 0);
        }

        ReadOnlySpan<bool> matches = Reader.Matches(input).AsSpan(first, rows);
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

        if (Supposition?.Reaches(variable) == false)
        {
            return Actual!.Values(variable);
        }

        if (!values.TryGetValue(variable, out double[]? computed))
        {
            values[variable] = computed = variable.Expression.Evaluate(this, null).Values;
            if (reader?.Exposures.Contains(variable) == true)
            {
                computed.AsSpan().Replace(double.NegativeInfinity, LogOfZero);
            }

            RequireFinite(computed, [variable]);
        }

        return computed;
    }

    /// <summary>Writes a variable's numbers. A plain column goes straight from the table.</summary>
    public void CopyValues(Variable variable, Span<double> destination)
    {
        if (variable.PlainColumn is { } column && Supposition is null)
        {
            Reader.ReadNumbers(column, first, destination);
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
            ? Array.ConvertAll(Values(variable)[..rows], variable.LevelOf)
            : Reader.Levels(variable).AsSpan(first, rows);
        return levels.IndexOf(-1) is >= 0 and int row ? throw Unseen(variable, row) : levels;
    }

    /// <summary>The level that the supposition gives a category in every row, if it gives one.</summary>
    public int? SupposedLevel(Variable variable) =>
        Supposition is null ? null
        : Supposition.CellOf(variable.PlainColumn) is { } cell ? variable.Category!.Find(cell.Text)
        : variable.Expression is Step step && Supposition.ValueOf(step) is { } value ? variable.LevelOf(value)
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
            $"{SafeText.Name(column)} is {(Supposition?.CellOf(column) is { } cell ? $"set to {SafeText.Quote(cell.Text)}" : SafeText.Quote(Reader.Cell(column, first + row)))}");
        string subject = SafeText.Name(string.Join(sign, sources.Select(source => source.Label)));
        string function = sources is [var only] ? only.Source.Function : "";
        string fault = function == "cut" ? "has no interval" : "is not a finite number";
        string need = function switch
        {
            "cut" => " An interval leaves out one of its ends: add include.lowest = TRUE, or make the outer breaks -Inf and Inf.",
            "log" or "log2" or "log10" => " A logarithm needs a number above zero.",
            "sqrt" => " A square root needs a number that is not negative.",
            _ => "",
        };
        return new($"{Place(row)}: {subject} {fault} where {string.Join(" and ", cells)}.{need} Correct the value, or change the formula.");
    }

    private BadInputException Unseen(Variable variable, int row)
    {
        string level = variable.PlainColumn is { } column ? Reader.Cell(column, first + row) : variable.Show(Values(variable)[row]);
        return new(
            $"{Place(row)}: {SafeText.Name(variable.PlainColumn ?? variable.Label)} is {SafeText.Quote(level)}, a level that the model was not fitted to. "
            + $"{LevelSurvey.Advice(level, variable.Category!)} Correct it, leave it empty, or fit the model to data that have it.");
    }
}
