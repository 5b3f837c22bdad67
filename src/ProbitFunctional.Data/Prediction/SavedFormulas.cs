namespace ProbitFunctional.Formulas;

/// <summary>The saved form of a formula, with its levels and all else that it learned.</summary>
internal static class SavedFormulas
{
    public static SavedFormula Of(FormulaRows rows) => new(rows.Formula.ToString(), [.. rows.DotColumns], [.. rows.Coding.Variables.Select(Of).OfType<SavedCategory>()])
    {
        Learned = rows.Coding.Binder.Learned is { Count: > 0 } learned ? [.. learned.Select(call => new SavedCall(call.Key, call.Value))] : null,
        Trials = rows.Response.IsProportion ? null : rows.Response.Trials?.PlainColumn,
        Weights = (rows.Response.IsProportion ? rows.Response.Trials : rows.Weights)?.PlainColumn,
        Response = Of(rows.Response.Variable),
    };

    /// <summary>Whether the formula keeps to the functions and operators that a reader of version 1 knows.</summary>
    public static bool SuitsVersionOne(FormulaSyntax syntax)
    {
        static bool IsKnown(Node node) => node.Kind != NodeKind.Call ? node.Operators.All(sign => sign.Text != "%in%") : node switch
        {
            { Children: [{ Kind: NodeKind.Argument }, ..] } => false,
            { Text: "I" or "log" or "log2" or "log10" or "log1p" or "exp" or "sqrt" or "abs" or "factor" or "offset" } => node.Children.Count == 1,
            _ => node.Text == "relevel",
        };

        return syntax.Predictors.Descendants().Where(node => node.Kind == NodeKind.Call).Append(syntax.Response).SelectMany(node => node.Descendants()).All(IsKnown);
    }

    private static SavedCategory? Of(Variable variable) =>
        variable.Category is { } category ? new(variable.Label, SavedModels.LevelKinds[(int)category.Kind], category.Names) : null;
}
