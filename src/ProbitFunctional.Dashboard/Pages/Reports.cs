using ProbitFunctional.Dashboard;
using ProbitFunctional.Data;

namespace ProbitFunctional;

/// <summary>A result as one HTML file that needs no server and no network: the verdict, the tables and the plots.</summary>
public static class Reports
{
    /// <summary>Writes the report. If that fails, an earlier file at the path stays whole.</summary>
    /// <exception cref="BadInputException">The path cannot be written.</exception>
    public static void SaveReport(this Fit fit, string path) => OutputFile.Prepare(path).Write(fit.SaveReport);

    /// <inheritdoc cref="SaveReport(Fit, string)"/>
    public static void SaveReport(this Sample sample, string path) => OutputFile.Prepare(path).Write(sample.SaveReport);

    /// <summary>Writes the report as UTF-8, and leaves the stream open.</summary>
    public static void SaveReport(this Fit fit, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(stream);
        Document.Write(stream, FitPage.Of(fit).Whole());
    }

    /// <inheritdoc cref="SaveReport(Fit, Stream)"/>
    public static void SaveReport(this Sample sample, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(stream);
        Save(sample, stream, () => sample.Effects());
    }

    /// <summary>Writes the report as UTF-8 by the stream's asynchronous methods alone, and leaves the stream open.</summary>
    public static Task SaveReportAsync(this Fit fit, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(stream);
        return SaveAsync(_ => FitPage.Of(fit), stream, cancellationToken);
    }

    /// <inheritdoc cref="SaveReportAsync(Fit, Stream, CancellationToken)"/>
    public static Task SaveReportAsync(this Sample sample, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(stream);
        return SaveAsync(token => SamplePage.Of(sample, sample.StoppedBy, () => sample.Effects(token)), stream, cancellationToken);
    }

    /// <summary>For a caller that may have the effects already, or may have to cancel them.</summary>
    internal static void Save(Sample sample, Stream stream, Func<IReadOnlyList<Marginal>> effects) =>
        Document.Write(stream, SamplePage.Of(sample, sample.StoppedBy, effects).Whole());

    private static async Task SaveAsync(Func<CancellationToken, ResultPage> page, Stream stream, CancellationToken cancellationToken)
    {
        Frame frame = await Background.Compute(token => page(token).Whole(), cancellationToken, CancellationToken.None).ConfigureAwait(false);
        await Background.Write(stream, blocking => Document.Write(blocking, frame), cancellationToken).ConfigureAwait(false);
    }
}
