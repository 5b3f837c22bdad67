namespace ProbitFunctional.Formulas;

/// <summary>Finds the rows that carry no information, though they lack no value.</summary>
internal static class EmptyRows
{
    /// <summary>
    /// Sets of variables that make a row empty where all are zero: no successes in no trials, and no events in no
    /// exposure. Successes or events without those stay, to be refused.
    /// </summary>
    public static Variable[][] Tests(Node response, string? trials, IEnumerable<Node> offsets)
    {
        Node[] parts = Response.Parts(response);
        List<Node[]> tests = [.. offsets.SelectMany(Exposures).Select(exposure => new[] { exposure, parts[0] })];
        if (parts.Length > 1 || trials is not null)
        {
            tests.Add(trials is null ? parts : [Variable.OfColumn(trials).Node, parts[0]]);
        }

        // What a call learns depends on the rows, so it cannot help to choose them.
        return [.. tests
            .Where(test => !test.SelectMany(node => node.Descendants()).Any(Binder.Learns))
            .Select(test => Array.ConvertAll(test, node => new Variable(node)))
            .Where(test => !Array.Exists(test, variable => variable.IsDeclaredCategory))];
    }

    /// <summary>The factors whose logarithms an offset adds. Where one is zero, so is the mean.</summary>
    private static IEnumerable<Node> Exposures(Node offset) => Operands(offset, "+", "-").SelectMany(part =>
        part.Function is "log" or "log2" or "log10" ? Operands(part.Subject(), "*", "/").Where(factor => factor.Names().Any()) : []);

    /// <summary>The operands that an operator joins, without those after its inverse.</summary>
    private static IEnumerable<Node> Operands(Node node, string sign, string inverse) =>
        node.Bare is { Operators: [var first, ..] } chain && (first.Text == sign || first.Text == inverse)
            ? chain.Children.Where((_, i) => i == 0 || chain.Operators[i - 1].Text == sign).SelectMany(child => Operands(child, sign, inverse))
            : [node.Bare];
}
