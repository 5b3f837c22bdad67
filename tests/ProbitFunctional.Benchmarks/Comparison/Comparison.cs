using System.Text.Json.Nodes;

namespace ProbitFunctional.Benchmarks;

/// <summary>Runs the library and its peers on the same data, checks that they agree, and prints a Markdown table.</summary>
internal sealed class Comparison(Programs programs)
{
    private bool agree = true;

    /// <param name="heart">A CSV file of the South African heart data, all numeric, with chd as the response.</param>
    /// <param name="only">The rows to run, by name; none for all.</param>
    public static int Run(string? heart, string[] only)
    {
        using var programs = new Programs();
        var comparison = new Comparison(programs);
        Console.WriteLine("| Work (rows × coefficients) | ProbitFunctional | Peer | Its figure | Ratio | Largest gap, in errors |");
        Console.WriteLine("| --- | ---: | --- | ---: | ---: | ---: |");
        foreach ((string name, Action run) in comparison.Rows(heart).Where(row => only.Length == 0 || only.Contains(row.Name)))
        {
            run();
            GC.Collect();
        }

        return comparison.agree ? 0 : 1;
    }

    private (string Name, Action Run)[] Rows(string? heart) =>
    [
        ("probit-small", () => Fits(Family.Probit, 1_000, 10)),
        ("probit-long", () => Fits(Family.Probit, 1_000_000, 20)),
        ("probit-wide", () => Fits(Family.Probit, 100_000, 200)),
        ("logit-long", () => Fits(Family.Logit, 1_000_000, 20)),
        ("logit-wide", () => Fits(Family.Logit, 100_000, 200)),
        ("poisson", () => Fits(Family.Poisson, 1_000_000, 20)),
        ("category", () => Category(100_000, 500)),
        ("category-long", () => Category(1_000_000, 1_500)),
        ("ordered", () => Usual(Family.OrderedProbit, "Ordered probit, 5 levels")),
        ("multinomial", () => Usual(Family.Multinomial, "Multinomial, 5 levels")),
        ("negative-binomial", () => Usual(Family.NegativeBinomial, "Negative binomial")),
        ("gamma", () => Usual(Family.Gamma, "Gamma")),
        ("posterior-heart", () => Heart(heart)),
        ("posterior-long", () => Posteriors("Posterior, 100,000 × 20", Simulated.Draw(Family.Probit, 100_000, 20), 1_000)),
        ("command", () => Command("Command, CSV of 2,000,000 × 20", 2_000_000, 20)),
        ("precompiled", () => Command("Precompiled command, CSV of 1,000 × 5", 1_000, 5, precompiled: true)),
        ("start-up", () => Command("Command, CSV of 1,000 × 5", 1_000, 5)),
    ];

    private string[] Saved(Simulated data)
    {
        data.WriteBinary(programs.PathOf("rows.bin"));
        return [programs.PathOf("rows.bin"), $"{data.Columns + 1}"];
    }

    private void Fits(Family family, int rows, int coefficients)
    {
        var data = Simulated.Draw(family, rows, coefficients);
        Answer ours = Answer.OfFit(() => data.ToModel().Fit());
        string[] arguments = [$"{family}", .. Saved(data)];
        Answer[] inR = Answer.OfScript("fastest.R", arguments);
        Answer[] peers = [.. inR, .. Answer.OfScript("peers.py", [.. arguments, $"{inR.Min(peer => peer.Seconds)}"])];
        foreach (Answer peer in family == Family.Logit ? [peers.MinBy(peer => peer.Seconds)!, MlNet.Fit(data)] : new[] { peers.MinBy(peer => peer.Seconds)! })
        {
            // The peers that give no errors also stop well short of the maximum.
            Report($"{family}, {rows:N0} × {coefficients}", ours, peer, ours.Errors, peer.Errors.Length > 0 ? 0.01 : 1, Timing.Text);
        }
    }

    private void Usual(Family family, string work)
    {
        var data = Simulated.Draw(family, 200_000, 20);
        Answer ours = Answer.OfFit(() => data.ToModel().Fit());

        // multinom stops well short of the maximum.
        Report($"{work}, 200,000 × 20", ours, Answer.OfScript("peers.R", [$"{family}", .. Saved(data)])[0], ours.Errors, family == Family.Multinomial ? 1 : 0.05, Timing.Text);
    }

    private void Category(int rows, int levels)
    {
        var data = Simulated.WithCategory(rows, levels);
        Table table = data.ToTable();
        Answer all = Answer.OfFit(() => Glm.FromFormula("y ~ x1 + x2 + x3 + x4 + factor(x5)", table, Family.Logit).Fit());
        Answer slopes = all with { Estimates = all.Estimates[1..5] };
        Report($"Logit, {rows:N0} rows, 4 slopes and {levels:N0} levels", slopes, Answer.OfScript("fastest.R", ["Category", .. Saved(data)])[0], all.Errors[1..5], 0.01, Timing.Text);
    }

    private void Heart(string? path)
    {
        if (path is null)
        {
            Console.Error.WriteLine("The heart data are left out. Give their file with: compare --heart FILE");
            return;
        }

        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        int response = Array.IndexOf(lines[0], "chd");
        double[][] rows = [.. lines.Skip(1).Select(line => Array.ConvertAll(line, double.Parse))];
        double[,] x = MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(rows).RemoveColumn(response).ToArray();
        Posteriors("Posterior, heart data, 462 × 10", new Simulated(Family.Probit, x, [.. rows.Select(row => row[response])]), 10_000);
    }

    private void Posteriors(string work, Simulated data, int draws)
    {
        int seed = 0;
        (double seconds, Marginal[] found) = Timing.Median(
            () => data.ToModel().WithPrior(Prior.Normal(0, 1)).Sample(seed++, chains: 4, draws).Coefficients.ToArray());
        var ours = new Answer("", seconds / found.Min(c => c.EssBulk), [.. found.Select(c => c.Mean)], [.. found.Select(c => c.Mcse)]);
        Answer peer = Answer.OfScript("peers.R", ["posterior", .. Saved(data), $"{draws}"])[0];
        Report($"{work}, 4 chains of {draws:N0}", ours, peer, [.. ours.Errors.Zip(peer.Errors, double.Hypot)], 4.5, time => $"{1 / time:N0} ESS/s");
    }

    private void Command(string work, int rows, int coefficients, bool precompiled = false)
    {
        string command = programs.Command(precompiled), file = programs.PathOf("rows.csv");
        Simulated.Draw(Family.Probit, rows, coefficients).WriteCsv(file);
        GC.Collect();
        (double seconds, string json) = Timing.Median(() => Programs.Run("dotnet", command, "fit", file, "--formula", "y ~ .", "--json"));
        double[] Field(string name) => [.. JsonNode.Parse(json)!["coefficients"]!.AsArray().Select(c => (double)c![name]!)];
        var ours = new Answer("", seconds, Field("estimate"), Field("stdError"));
        Func<Answer> peer = () => Answer.OfScript("peers.R", "file", file)[0];
        (double whole, Answer answer) = rows > 100_000 ? Timing.Once(peer) : Timing.Median(peer);
        Report(work, ours, answer with { Seconds = whole }, ours.Errors, 0.01, Timing.Text);
    }

    private void Report(string work, Answer ours, Answer peer, double[] errors, double allowed, Func<double, string> show)
    {
        double gap = ours.Estimates.Select((estimate, j) => Math.Abs(estimate - peer.Estimates[j]) / errors[j]).Max();
        agree &= gap <= allowed;
        string verdict = gap <= allowed ? "" : " DISAGREE";
        Console.WriteLine($"| {work} | {show(ours.Seconds)} | {peer.Name} | {show(peer.Seconds)} | {peer.Seconds / ours.Seconds:F1}× | {gap:G1}{verdict} |");
    }
}
