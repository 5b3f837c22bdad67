namespace ProbitFunctional.Cli;

/// <summary>
/// On a small file, most of a run goes to compiling its code. So a spare processor fits a few made-up rows while the
/// options and the data are read, and the real fit finds its code ready.
/// </summary>
internal static class JitWarmUp
{
    /// <summary>A file of more bytes probably has rows enough for the scalable sampler.</summary>
    private const long TallFile = 1 << 21;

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
            int[] rows = [.. Enumerable.Range(0, isTall ? 512 : 4)];
            double[] y = Array.ConvertAll(rows, i => least + (i % 2)), x = Array.ConvertAll(rows, i => (double)(i % 4));
            Model model = Glm.FromFormula("y ~ x", Table.FromColumns(("y", y), ("x", x)), family);
            _ = arguments[0] == "fit" ? model.TryFit().Summary
                : model.WithPrior(Prior.WeaklyInformative(model)).TrySample(0, new() { Sampler = isTall ? Sampler.Scalable : Sampler.Auto, Chains = 1, Draws = 10 }).Summary;
        }
        catch (Exception)
        {
            // Whatever stops it, such as a lack of memory, is for the real run to meet and report.
        }
    }
}
