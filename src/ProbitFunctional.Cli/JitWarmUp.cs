namespace ProbitFunctional.Cli;

/// <summary>
/// On a small file, most of a run goes to compiling its code. So a spare processor fits a few made-up rows while the
/// options and the data are read, and the real fit finds its code ready.
/// </summary>
internal static class JitWarmUp
{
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
            double[] y = [least, least + 1, least, least + 1], x = [1, 2, 3, 5];
            Model model = Glm.FromFormula("y ~ x", Table.FromColumns(("y", y), ("x", x)), family);
            _ = arguments[0] == "fit" ? model.TryFit().Summary : model.WithPrior(Prior.WeaklyInformative(model)).TrySample(0, chains: 1, draws: 10).Summary;
        }
        catch (Exception)
        {
            // Whatever stops it, such as a lack of memory, is for the real run to meet and report.
        }
    }
}
