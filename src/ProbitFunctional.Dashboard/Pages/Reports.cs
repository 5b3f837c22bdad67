using ProbitFunctional.Dashboard;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>A result as one HTML file that needs no server and no network: the verdict, the tables and the plots.</summary>
public static class Reports
{
    /// <summary>Writes the report. If that fails, an earlier file at the path stays whole.</summary>
    /// <exception cref="BadInputException">The path cannot be written.</exception>
    public static void SaveReport(this Fit fit, string path) => OutputFile.Prepare(path).Write(fit.SaveReport);

    /// <inheritdoc cref="SaveReport(Fit, string)"/>
    public static void SaveReport(this Sample sample, string path) => OutputFile.Prepare(path).Write(sample.SaveReport);

    /// <summary>Writes the report with margins or doses. If that fails, an earlier file at the path stays whole.</summary>
    /// <exception cref="BadInputException">The path cannot be written, or the model cannot answer the options.</exception>
    public static void SaveReport(this Fit fit, string path, ReportOptions options) => OutputFile.Prepare(path).Write(stream => fit.SaveReport(stream, options));

    /// <inheritdoc cref="SaveReport(Fit, string, ReportOptions)"/>
    public static void SaveReport(this Sample sample, string path, ReportOptions options) => OutputFile.Prepare(path).Write(stream => sample.SaveReport(stream, options));

    /// <summary>Writes the report as UTF-8, and leaves the stream open.</summary>
    public static void SaveReport(this Fit fit, Stream stream) => fit.SaveReport(stream, new());

    /// <inheritdoc cref="SaveReport(Fit, Stream)"/>
    public static void SaveReport(this Sample sample, Stream stream) => sample.SaveReport(stream, new());

    /// <summary>Writes the report with margins or doses as UTF-8, and leaves the stream open.</summary>
    public static void SaveReport(this Fit fit, Stream stream, ReportOptions options)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(options);
        Save(fit, options.For(fit.Model).Of(fit), stream, CancellationToken.None);
    }

    /// <inheritdoc cref="SaveReport(Fit, Stream, ReportOptions)"/>
    public static void SaveReport(this Sample sample, Stream stream, ReportOptions options)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(options);
        Save(sample, options.For(sample.Posterior.Model).Of(sample), stream, CancellationToken.None);
    }

    /// <summary>Writes the report as UTF-8 by the stream's asynchronous methods alone, and leaves the stream open.</summary>
    public static Task SaveReportAsync(this Fit fit, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(stream);
        return SaveAsync(token => FitPage.Of(fit, new Questions(fit.Model).Of(fit), token), stream, cancellationToken);
    }

    /// <inheritdoc cref="SaveReportAsync(Fit, Stream, CancellationToken)"/>
    public static Task SaveReportAsync(this Sample sample, Stream stream, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(stream);
        return SaveAsync(token => SamplePage.Of(sample, sample.StoppedBy, new Questions(sample.Posterior.Model).Of(sample), token), stream, cancellationToken);
    }

    /// <summary>For a caller that may have some answers already. Those that are cancelled are left out.</summary>
    internal static void Save(Fit fit, Answers<Coefficient> answers, Stream stream, CancellationToken cancellation) =>
        Document.Write(stream, FitPage.Of(fit, answers, cancellation).Whole());

    /// <inheritdoc cref="Save(Fit, Answers{Coefficient}, Stream, CancellationToken)"/>
    internal static void Save(Sample sample, Answers<Marginal> answers, Stream stream, CancellationToken cancellation) =>
        Document.Write(stream, SamplePage.Of(sample, sample.StoppedBy, answers, cancellation).Whole());

    private static async Task SaveAsync(Func<CancellationToken, ResultPage> page, Stream stream, CancellationToken cancellationToken)
    {
        var frame = await Background.Compute(token => page(token).Whole(), cancellationToken, CancellationToken.None).ConfigureAwait(false);
        await Background.Write(stream, blocking => Document.Write(blocking, frame), cancellationToken).ConfigureAwait(false);
    }
}
