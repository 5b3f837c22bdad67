using ProbitFunctional.Cli.Streams;

namespace ProbitFunctional.Cli.Results;

/// <summary>Effects can take longer than their result did. Ctrl+C then costs the effects, and not the result.</summary>
internal static class SlowEffects
{
    /// <summary>The effects; or null, with a warning added, if they were interrupted.</summary>
    public static T[]? Await<T>(Func<T[]> average, List<Warning> warnings, Terminal terminal)
    {
        using ProgressBar? bar = ProgressBar.Show(terminal, () => new("Averaging the effects", null));
        try
        {
            return average();
        }
        catch (OperationCanceledException)
        {
            warnings.Add(Warning.Create("no-effects", "The run was interrupted before the effects were averaged, so they are left out."));
            return null;
        }
    }
}
