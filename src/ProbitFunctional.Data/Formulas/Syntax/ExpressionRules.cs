namespace ProbitFunctional.Formulas;

/// <summary>What may stand in a response or inside a function, where operators do arithmetic.</summary>
internal static class ExpressionRules
{
    public static void CheckResponse(Node response)
    {
        Node node = response.Bare;
        if (!node.Calls("cbind"))
        {
            CheckVariable(response, CheckCategoryOrValue);
        }
        else if (node.Children.Count == 2)
        {
            CheckVariable(node, call => CheckEach(call.Children.Select(child => child.Bare)));
        }
        else
        {
            throw new SyntaxException("cbind() takes the successes and the failures, as in cbind(dead, exposed - dead).", node);
        }
    }

    /// <summary>Checks one variable of a term.</summary>
    public static void CheckPredictor(Node variable) => CheckVariable(variable, IsBasis(variable) ? CheckCall : CheckCategoryOrValue);

    public static void CheckOffset(Node offset)
    {
        Functions.Check(offset);
        CheckVariable(offset.Subject(), CheckValue);
    }

    /// <summary>Whether the node is a call that makes several columns.</summary>
    public static bool IsBasis(Node node) => node.Calls("poly") || node.Calls("ns");

    /// <summary>Whether the expression's values are TRUE and FALSE.</summary>
    public static bool IsLogical(Node node) => node.Kind switch
    {
        NodeKind.Prefix => node.Text == "!",
        NodeKind.Chain => node.Operators[node.Operators.Count - 1].Text is "==" or "!=" or "<" or "<=" or ">" or ">=" or "&" or "|" or "%in%",
        NodeKind.Call when node.Function == "ifelse" => Outcomes(node).All(outcome => outcome.Kind == NodeKind.Logical || IsLogical(outcome)),
        _ => false,
    };

    /// <summary>What a chain of ifelse() can give; for any other node, itself.</summary>
    public static IEnumerable<Node> Outcomes(Node node) =>
        node.Calls("ifelse") ? Outcomes(node.Argument("yes")!).Concat(Outcomes(node.Argument("no")!)) : [node];

    /// <summary>The texts with which ==, != or %in% compares a column; null for any other node.</summary>
    public static string[]? ComparedTexts(Node node) => node.Operators.Count != 1 ? null : node.Operators[0].Text switch
    {
        "==" or "!=" when node.Children.Any(side => side.Bare.Kind == NodeKind.Name) =>
            node.Children.Where(side => side.Bare.Kind == NodeKind.Quoted).Select(Literals.Texts).FirstOrDefault(),
        "%in%" when node.Children[0].Bare.Kind == NodeKind.Name => Literals.Texts(node.Children[1]),
        _ => null,
    };

    private static void CheckVariable(Node variable, Action<Node> check)
    {
        check(variable.Bare);
        if (!variable.Names().Any())
        {
            throw new SyntaxException(
                $"{FormulaPrinter.Brief(variable.ToString())} names no column. Write a column's name bare or in backticks, not in quotes.", variable);
        }
    }

    private static void CheckCategoryOrValue(Node node)
    {
        node = Within(Within(node, "relevel"), "factor");
        if (node.Calls("cut"))
        {
            CheckCall(node);
        }
        else if (node.Calls("ifelse"))
        {
            CheckChoice(node);
            if (!Outcomes(node).All(outcome => outcome.Kind == NodeKind.Quoted))
            {
                CheckEach(Outcomes(node));
            }
        }
        else
        {
            CheckValue(node);
        }
    }

    private static Node Within(Node node, string function)
    {
        if (!node.Calls(function))
        {
            return node;
        }

        SettingRules.Check(node);
        return node.Subject();
    }

    /// <summary>Checks a chain of ifelse() but for its outcomes.</summary>
    private static void CheckChoice(Node node)
    {
        if (node.Calls("ifelse"))
        {
            SettingRules.Check(node);
            CheckValue(node.Subject());
            CheckChoice(node.Argument("yes")!);
            CheckChoice(node.Argument("no")!);
        }
    }

    private static void CheckEach(IEnumerable<Node> nodes)
    {
        foreach (Node node in nodes)
        {
            CheckValue(node);
        }
    }

    private static void CheckValue(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.Dot:
                throw new SyntaxException("A . stands for columns only among the terms, outside any function. Name the column.", node);
            case NodeKind.Quoted:
                throw new SyntaxException(
                    "Text in quotes can only be compared with a column, by ==, != or %in%, or be each outcome of an ifelse(). If this is a column's name, put it in backticks.", node);
            case NodeKind.Call when Misplacement(node) is { } message:
                throw new SyntaxException(message, node.Position, node.Text.Length);
            case NodeKind.Call:
                CheckCall(node);
                break;
            case NodeKind.Chain when ComparedTexts(node) is null:
                CheckChain(node);
                break;
            case NodeKind.Parentheses or NodeKind.Prefix:
                CheckValue(node.Children[0]);
                break;
        }
    }

    private static void CheckChain(Node chain)
    {
        int last = chain.Operators.Count - 1;
        bool isMembership = chain.Operators[last].Text == "%in%" && Literals.Numbers(chain.Children[last + 1]) is not null;
        foreach (Token sign in chain.Operators.Take(isMembership ? last : last + 1).Where(sign => sign.Text is ":" or "%in%"))
        {
            throw sign.Fault(sign.Text == ":"
                ? ": joins terms, and has no meaning in a response or inside a function. Multiply with *."
                : "Here %in% takes a list of numbers, as in x %in% c(1, 2), or a column and a list of texts, as in g %in% c(\"a\", \"b\").");
        }

        CheckEach(chain.Children.Take(isMembership ? last + 1 : last + 2));
    }

    private static void CheckCall(Node call)
    {
        SettingRules.Check(call);
        if (call.Function is "mean" or "scale" or "poly" or "ns" or "cut")
        {
            CheckVariable(call.Subject(), CheckValue);
        }
        else
        {
            CheckEach(call.Children.Select(child => child.Bare));
        }
    }

    private static string? Misplacement(Node call) => call.Function switch
    {
        "offset" => "offset() must be a term of its own, as in y ~ x + offset(log(t)).",
        "factor" or "relevel" or "cut" => $"{call.Text}() makes a category, which cannot be used in arithmetic or in another function. Use the column itself.",
        "poly" or "ns" => $"{call.Text}() makes several columns, so it must be a predictor of its own or part of an interaction.",
        "cbind" => "cbind() must be the whole response, as in cbind(dead, alive) ~ dose.",
        "c" or "seq" => $"{call.Text}() lists values for %in%, breaks, knots or levels, and is no column. Join terms with +.",
        _ => null,
    };
}
