using System.Globalization;

namespace ProbitFunctional.Data;

/// <summary>The limit on how far compressed data may expand. Tables shrink to between a third and a fiftieth.</summary>
internal static class Expansion
{
    private const long FreeBytes = 64 << 20;
    private const int MostFold = 250;

    /// <exception cref="BadInputException">The limit is passed.</exception>
    public static void Check(long packed, long expanded, string name)
    {
        if (expanded > FreeBytes && expanded / MostFold > packed)
        {
            throw new BadInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"{name} expands to more than {MostFold} times its size, which is the limit past {FreeBytes >> 20} MiB. If it is meant to, decompress it first."));
        }
    }
}
