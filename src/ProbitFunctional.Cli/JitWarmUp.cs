using ProbitFunctional.Cli.Fitting;
using ProbitFunctional.Cli.Results;

namespace ProbitFunctional.Cli;

/// <summary>
/// On a small file, most of a run goes to compiling its code. So a spare processor fits a few made-up rows while the
/// options and the data are read, and the real fit finds its code ready. They come from arrays, so that the two threads
/// compile different code.
/// </summary>
internal static class JitWarmUp
{
    /// <summary>A file of more bytes probably has rows enough for the scalable sampler.</summary>
    private const long TallFile = 1 << 21;

    /// <summary>Fewer would set off checks for small samples that the real fit may not need.</summary>
    private const int Rows = 64;

    public static void Start(string[] arguments)
    {
        if (arguments is ["fit" or "sample", _, _, ..] && Environment.ProcessorCount > 1)
        {
            new Thread(() => Run(arguments)) { IsBackground = true }.Start();
        }
    }

    private static void Run(string[] arguments)
    {
        try
        {
            // A wrong guess at the family only wastes the warm-up.
            int option = Array.IndexOf(arguments, "--family", 0, arguments.Length - 1);
            ResponseFamily family = ResponseFamily.Named(option < 0 ? ResponseFamily.Names[0] : arguments[option + 1], null, false)!;
            double least = family.Kernel.Problem(0, 1) is null ? 0 : 1;
            bool isTall = arguments[0] == "sample" && family.Kernel.HasThirdDerivativeBound && new FileInfo(arguments[1]) is { Exists: true, Length: > TallFile };
            var x = new double[isTall ? 512 : Rows, 1];
            var y = new double[x.Length];
            for (int i = 0; i < y.Length; i++)
            {
                (x[i, 0], y[i]) = (i % 4, least + (i % 3 % 2));
            }

            Model model = Glm.Create(family, x, y);
            if (arguments[0] == "fit")
            {
                Print(model.TryFit(), arguments.Contains("--json"));
            }
            else
            {
                _ = model.WithPrior(Prior.WeaklyInformative(model)).TrySample(0, new() { Sampler = isTall ? Sampler.Scalable : Sampler.Auto, Chains = 1, Draws = 10 }).Summary;
            }
        }
        catch (Exception)
        {
            // Whatever stops it, such as a lack of memory, is for the real run to meet and report.
        }
    }

    private static void Print(Fit fit, bool asJson) => new ResultStatus(fit.Status, fit.Message, []).Print(
        new(() => Stream.Null, new(Stream.Null), Stream.Null, default), new FitOutput(fit, Method.Auto, new(null, null, null)), asJson);
}
