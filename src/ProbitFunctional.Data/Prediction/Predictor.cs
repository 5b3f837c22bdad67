using System.Collections;
using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;
using ProbitFunctional.Kernels;

namespace ProbitFunctional;

/// <summary>
/// A fit or a posterior without its data: what <c>Save</c> writes. It never changes, and any number of threads may use it
/// at once.
/// </summary>
[JsonConverter(typeof(ResultJsonConverter<Predictor>))]
public sealed class Predictor
{
    private readonly SavedModel saved;
    private readonly Coding coding;
    private readonly Lazy<IBands> bands;
    private readonly Warning? distrust;

    internal Predictor(SavedModel saved)
        : this((saved, SavedModels.CodingOf(saved)))
    {
    }

    private Predictor((SavedModel Model, Coding Coding) parts)
    {
        (saved, coding) = parts;
        Kernel = SavedModels.FamilyOf(saved);
        Family = Presets.familyOf(Kernel);
        Levels = [.. Kernel.Levels];
        Status = (Status)SavedModels.Statuses.IndexOf(saved.Status);
        Columns = [.. coding.Columns];
        distrust = Status == Status.Converged ? null : Warning.Create(saved.Status, $"The predictions cannot be trusted, as the model cannot. {saved.Message}");
        Warnings = [.. saved.Warnings.Select(warning => Warning.Create(warning.Code, warning.Message)).Prepend(distrust).OfType<Warning>()];
        bands = new(() => new SavedParameters(saved, Kernel, coding.Names.Length).Bands());
    }

    /// <summary>The distribution of the response, with its link.</summary>
    public Family Family { get; }

    /// <summary>The formula, or null for a model made from arrays.</summary>
    public string? Formula => saved.Formula?.Text;

    /// <summary>The columns that a table must have. The response and the weights are not among them.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The level whose probability is predicted, or null if the response was numbers.</summary>
    public string? SuccessLevel => saved.SuccessLevel;

    /// <summary>The levels of an ordered or multinomial response, in order; otherwise empty.</summary>
    public ImmutableArray<string> Levels { get; }

    /// <summary>The level of the intervals.</summary>
    public double Level => saved.Level;

    /// <summary>The status of the fit or the sample. Unless it is converged, each prediction carries a warning.</summary>
    public Status Status { get; }

    /// <summary>The warnings of the fit or the sample, after one that gives its status if that is not converged.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    internal FamilyKernel Kernel { get; }

    /// <summary>Reads a saved fit or posterior.</summary>
    /// <exception cref="BadInputException">The file cannot be read, is damaged, or has a newer version of the format.</exception>
    public static Predictor Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using FileStream stream = FileFormats.Open(path, "a saved model");
        return new(ModelFile.Read(stream, path));
    }

    /// <summary>Reads a saved fit or posterior to the stream's end, and leaves the stream open.</summary>
    /// <exception cref="BadInputException">It is damaged, or has a newer version of the format.</exception>
    public static Predictor Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(ModelFile.Read(stream, "The stream"));
    }

    /// <summary>As <see cref="Load(Stream)"/>, by the stream's asynchronous methods alone.</summary>
    /// <exception cref="BadInputException">It is damaged, or has a newer version of the format.</exception>
    public static Task<Predictor> LoadAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Background.UseStream(stream, (blocking, _) => Load(blocking), cancellationToken, CancellationToken.None);
    }

    /// <summary>Writes the model as JSON, for <see cref="Load(string)"/>. An earlier file is replaced whole or not at all.</summary>
    /// <exception cref="BadInputException">The path cannot be written.</exception>
    /// <exception cref="IOException">The writing failed, as on a full disk.</exception>
    public void Save(string path) => OutputFile.Prepare(path).Write(Save);

    /// <summary>Writes the model as JSON, and leaves the stream open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ModelFile.Write(saved, stream);
    }

    /// <summary>Writes the model as JSON by the stream's asynchronous methods alone, and leaves the stream open.</summary>
    public Task SaveAsync(Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Background.Write(stream, Save, cancellationToken);
    }

    /// <summary>Compiles the model for records of one type, and checks their members. That takes milliseconds, so keep the result.</summary>
    /// <typeparam name="T">The record, whose public properties and fields are the model's <see cref="Columns"/>.</typeparam>
    /// <exception cref="BadInputException">A column has no member, or one of an unsuitable type.</exception>
    public Scorer<T> For<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>() => new(this, coding, bands.Value, distrust);

    /// <summary>
    /// One prediction for each row of the table, in order. Every row is checked at once; the predictions are computed as
    /// they are enumerated, in memory that does not grow with the rows.
    /// </summary>
    /// <exception cref="BadInputException">A column is absent, a value is wrong, or a level was not in the model's data.</exception>
    public IEnumerable<Prediction> Predict(Table table)
    {
        ArgumentNullException.ThrowIfNull(table);
        return new NewRows(coding, Kernel, table).Predict(bands.Value, distrust);
    }

    /// <summary>
    /// One prediction for each row of x, whose columns are those that the model was made from, without a column of ones.
    /// An offset is needed if the model had one. NaN is a missing value.
    /// </summary>
    /// <exception cref="BadInputException">The model has a formula, or the shapes do not match it.</exception>
    public IEnumerable<Prediction> Predict(double[,] x, IReadOnlyList<double>? offset = null)
    {
        (Coding numbered, Table table) = TableOf(x, offset, null);
        return new NewRows(numbered, Kernel, table).Predict(bands.Value, distrust);
    }

    /// <summary>
    /// Scores the predictions against the table's own outcomes, so it needs the response's columns too. Rows that lack a
    /// value are left out, and counted. The AUC takes 48 bytes for each row while it is found.
    /// </summary>
    /// <exception cref="BadInputException">A column is absent, a value is wrong, or a level was not in the model's data.</exception>
    public Scores Evaluate(Table table, EvaluateOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(table);
        return HeldOut().Score(table, options ?? new(), Warnings);
    }

    /// <summary>The same for a model made from arrays, with x and the offset as for a prediction, and one outcome for each row.</summary>
    /// <exception cref="BadInputException">The model has a formula, or the shapes do not match it.</exception>
    public Scores Evaluate(double[,] x, IReadOnlyList<double> y, IReadOnlyList<double>? offset = null)
    {
        ArgumentNullException.ThrowIfNull(y);
        (Coding numbered, Table table) = TableOf(x, offset, y);
        return new HeldOutRows(saved, Kernel, numbered, Variable.OfColumn(nameof(y)).Node).Score(table, new(), Warnings);
    }

    /// <summary>The table as the model reads it, with the warnings of that reading.</summary>
    internal Table Read(Table table) => ColumnUses.ToPredict(table, coding);

    internal string[] ColumnsToEvaluate(EvaluateOptions options) => [.. HeldOut().Columns(options)];

    private HeldOutRows HeldOut() => new(saved, Kernel, coding, ProbitFunctional.Formula.ParseSaved(
        Formula ?? throw new BadInputException("This model was made from arrays, so it does not know its response's column. Score it in a program, on arrays.")).Syntax.Response);

    private (Coding Coding, Table Table) TableOf(double[,] x, IReadOnlyList<double>? offset, IReadOnlyList<double>? y)
    {
        ArgumentNullException.ThrowIfNull(x);
        int rows = x.GetLength(0), width = coding.Variables.Count;
        string? fault = saved.Arrays is not { } arrays ? "This model has a formula, so it needs named columns. Give it a Table."
            : x.GetLength(1) != width ? $"x has {x.GetLength(1)} columns, but the model was made from {width}. Give the same columns, without one of ones."
            : arrays.Offset && offset is null ? "The model has an offset. Give one for each row."
            : !arrays.Offset && offset is not null ? "The model has no offset. Leave it out."
            : offset is not null && offset.Count != rows ? $"x has {rows} rows, but offset has {offset.Count} values."
            : y is not null && y.Count != rows ? $"x has {rows} rows, but y has {y.Count} values."
            : null;
        if (fault is not null)
        {
            throw new BadInputException(fault);
        }

        // A table would tidy the names, so the columns go by their numbers. The last two give the offset and the outcomes, or only the rows.
        string[] names = [.. Enumerable.Range(0, width).Select(j => $"x[, {j}]")];
        IEnumerable ColumnOf(int j) => Enumerable.Range(0, rows).Select(i => x[i, j]).ToArray();
        var table = Table.FromColumns([.. names.Select((name, j) => (name, ColumnOf(j))), (nameof(offset), offset ?? new double[rows]), (nameof(y), y ?? new double[rows])]);
        return (Coding.OfColumns(coding.HasIntercept, names, offset is null ? null : nameof(offset)), table);
    }
}
