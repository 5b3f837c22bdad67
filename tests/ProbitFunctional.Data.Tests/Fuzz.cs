using System.Globalization;

namespace ProbitFunctional.Data.Tests;

/// <summary>The seeded fuzz tests are short. PROBIT_FUZZ=50 makes them fifty times as long.</summary>
internal static class Fuzz
{
    public static int Runs(int usual) => usual * int.Parse(Environment.GetEnvironmentVariable("PROBIT_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>Asserts that work on a small input ends well or as bad input with a printable message, in little memory. Returns which.</summary>
    public static bool Survives(string input, Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception? error = Xunit.Record.Exception(work);
        Assert.True(error is null || (error is BadInputException && !error.Message.Any(letter => letter != '\n' && char.IsControl(letter))), $"{input}: {error}");
        Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 200_000_000, $"{input} took too much memory.");
        return error is null;
    }
}
