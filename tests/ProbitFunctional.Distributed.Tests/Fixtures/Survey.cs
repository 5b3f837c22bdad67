using System.Globalization;
using System.Text;

namespace ProbitFunctional.Distributed.Tests;

/// <summary>Simulated rows in uneven parts. One part is empty, one has a single row, and one alone has the level "only".</summary>
internal static class Survey
{
    private static readonly int[] Sizes = [700, 0, 8500, 300, 1, 1200, 600];

    public static string Write(string folder)
    {
        Directory.CreateDirectory(folder);
        var random = new Random(1);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        foreach ((int part, int size) in Sizes.Index())
        {
            var text = new StringBuilder("y,n,count,amount,grade,x,z,time,g,id,w,share,flag,dose,rare\n");
            for (int row = 0; row < size; row++)
            {
                (double x, double z, string g) = (Normal(), Normal() + (0.1 * part), part == 3 && row % 3 == 0 ? "only" : $"{"abc"[random.Next(3)]}");
                double eta = 0.3 + (0.6 * x) - (0.4 * z) + (g == "b" ? 0.3 : 0), amount = Math.Exp((0.3 * eta) + (0.6 * Normal()));
                int y = eta + Normal() > 0 ? 1 : 0, grade = Math.Clamp((int)(eta + Normal() + 2), 1, 4);
                text.Append(CultureInfo.InvariantCulture, $"{y},{random.Next(1, 5)},{(int)(2 * amount)},{amount:F4},{grade},{(row % 97 == 3 ? "NA" : $"{x:F5}")},{z:F5},")
                    .Append(CultureInfo.InvariantCulture, $"{1_700_000_000 + random.Next(9999)},{g},k{random.Next(60)},{random.Next(4)},{random.Next(900) / 10.0}%,")
                    .Append(CultureInfo.InvariantCulture, $"{(random.Next(2) == 0 ? "yes" : "no")},{Math.Exp(x):F3},{(y == 1 && part == 5 && row % 11 == 0 ? 1 : 0)}\n");
            }

            File.WriteAllText(Path.Join(folder, $"part-{part}.csv"), text.ToString());
        }

        return folder;
    }
}
