namespace ProbitFunctional.Data.Tests.Formulas;

/// <summary>A made-up row for the tests of effects and predictions.</summary>
internal sealed record Subject(int Y, double X, double Z, string G, int K, string Wide, int W)
{
    public static Subject[] Many(int count, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            double x = 0.5 + (2 * random.NextDouble()), z = (2 * random.NextDouble()) - 1;
            int y = random.NextDouble() < 0.2 + (0.15 * x) + (0.1 * z) + (0.05 * (i % 3)) ? 1 : 0;
            return new Subject(y, x, z, "abc"[i % 3].ToString(), random.Next(1, 4), $"w{i % 13:00}", random.Next(1, 4));
        })];
    }
}
