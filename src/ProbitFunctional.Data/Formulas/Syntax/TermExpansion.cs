namespace ProbitFunctional.Formulas;

/// <summary>Multiplies out the right side of a formula, in the algebra of Wilkinson and Rogers (1973) and in R's order.</summary>
internal sealed class TermExpansion
{
    private readonly IReadOnlyList<string>? dotColumns;
    private readonly bool allowsIgnored;
    private readonly List<Node> variables = [];
    private readonly Dictionary<string, int> indexOfLabel = new(StringComparer.Ordinal);
    private readonly List<Node> idlePowers = [];
    private bool hasIntercept = true;
    private bool removing;
    private bool hasDot;
    private int work;

    private TermExpansion(IReadOnlyList<string>? dotColumns, bool allowsIgnored) => (this.dotColumns, this.allowsIgnored) = (dotColumns, allowsIgnored);

    /// <summary>Expands a parsed formula. A dot stands for <paramref name="dotColumns"/>.</summary>
    public static Outcome<ExpandedTerms> Expand(FormulaSyntax syntax, IReadOnlyList<string> dotColumns, bool allowsIgnored) =>
        SyntaxException.Catch(() => new TermExpansion(dotColumns, allowsIgnored).Run(syntax));

    /// <summary>Throws what an expansion would throw on any data. A dot counts as one variable.</summary>
    public static void Check(FormulaSyntax syntax, bool allowsIgnored) => new TermExpansion(null, allowsIgnored).Run(syntax);

    private ExpandedTerms Run(FormulaSyntax syntax)
    {
        hasDot = syntax.HasDot;
        List<Term> all = Expand(syntax.Predictors);
        List<Node> offsets = [];
        List<Term> terms = [];
        foreach (Term term in all.OrderBy(term => term.Variables.Length))
        {
            if (term.Variables.Select(i => variables[i]).FirstOrDefault(variable => variable.Calls("offset")) is not { } offset)
            {
                terms.Add(term);
                continue;
            }

            offsets.Add(term.Variables.Length == 1
                ? offset.Children[0].Kind == NodeKind.Argument ? offset.Subject() : offset.Children[0]
                : throw new SyntaxException("An offset cannot be part of an interaction. Add it as a term of its own.", offset));
        }

        if (terms.Count == 0 && !hasIntercept)
        {
            throw new SyntaxException("The formula leaves nothing to estimate. Add a term, or keep the intercept.", syntax.Predictors);
        }

        int[] used = [.. terms.SelectMany(term => term.Variables).Distinct().OrderBy(i => i)];
        if (indexOfLabel.TryGetValue(syntax.Response.Bare.ToString(), out int response) && Array.BinarySearch(used, response) >= 0)
        {
            throw new SyntaxException("The response cannot also be a predictor. Remove it from the right side.", variables[response]);
        }

        return new(
            hasIntercept,
            [.. used.Select(i => variables[i])],
            [.. terms.Select(term => new Term([.. term.Variables.Select(i => Array.BinarySearch(used, i))]))],
            offsets,
            idlePowers);
    }

    private List<Term> Expand(Node node)
    {
        switch (node.Kind)
        {
            case NodeKind.Number when node.Number is 0 or 1:
                hasIntercept = (node.Number == 1) != removing;
                return [];
            case NodeKind.Number:
                throw new SyntaxException("The only numbers that are terms are 1, the intercept, and 0, its absence. Put arithmetic inside I().", node);
            case NodeKind.Dot when dotColumns is not null:
                return Collect(node, dotColumns.Select(name => Variable(new(NodeKind.Name, name, node.Position, 1))));
            case NodeKind.Dot or NodeKind.Name:
                return [Variable(node)];
            case NodeKind.Parentheses:
            case NodeKind.Prefix when node.Text == "+":
                return Expand(node.Children[0]);
            case NodeKind.Prefix when node.Text == "-":
                RequireRemoval(node.Children[0], Removed(node.Children[0]), _ => false);
                return [];
            case NodeKind.Prefix:
                throw new SyntaxException("! does not apply to terms. Put the condition inside I().", node.Position, 1);
            case NodeKind.Chain:
                return node.Operators[0].Text switch { "+" or "-" => Sum(node), "^" => Power(node), _ => Product(node) };
            case NodeKind.Call when node.Calls("offset"):
                ExpressionRules.CheckOffset(node);
                RequireOffsetCounts(node);
                return [Variable(node)];
            default:
                ExpressionRules.CheckPredictor(node);
                return [Variable(node)];
        }
    }

    private Term Variable(Node node)
    {
        string label = node.ToString();
        if (!indexOfLabel.TryGetValue(label, out int index))
        {
            indexOfLabel[label] = index = variables.Count;
            variables.Add(node);
        }

        return new([index]);
    }

    private List<Term> Removed(Node node)
    {
        removing = !removing;
        List<Term> terms = Expand(node);
        removing = !removing;
        return terms;
    }

    private void RequireOffsetCounts(Node offset)
    {
        string argument = FormulaPrinter.Brief(offset.Subject().ToString());
        RefuseIgnored(removing, offset, $"A - removes a term, so this offset would be ignored. To subtract it, write + offset(-({argument})).");
        RefuseIgnored(indexOfLabel.ContainsKey(offset.ToString()), offset, $"A repeated offset would be ignored. Remove it, or write offset(2 * ({argument})) once.");
    }

    /// <summary>A dot leaves out the weights and the like by itself, so removing a column from it is never a slip.</summary>
    private void RequireRemoval(Node operand, List<Term> terms, Func<Term, bool> isPresent) => RefuseIgnored(
        terms.Count > 0 && !terms.Any(term => isPresent(term) || (hasDot && (dotColumns is null || term.Variables.All(i => variables[i].Kind == NodeKind.Name)))),
        operand,
        "A - removes a term, but this is not among the terms before it, so it would be ignored. Leave it out, or subtract inside I(), as in I(a - b).");

    private void RefuseIgnored(bool isIgnored, Node place, string message)
    {
        if (isIgnored && !allowsIgnored)
        {
            throw new SyntaxException(message, place);
        }
    }

    private List<Term> Sum(Node chain)
    {
        // Each term has the time at which it entered, so that neither adding nor removing one looks at the rest.
        var entered = new Dictionary<Term, int>();
        for (int i = 0; i < chain.Children.Count; i++)
        {
            Node operand = chain.Children[i];
            bool adds = i == 0 || chain.Operators[i - 1].Text == "+";
            List<Term> terms = adds ? Expand(operand) : Removed(operand);
            RequireRemoval(operand, adds ? [] : terms, entered.ContainsKey);
            foreach (Term term in terms)
            {
                if (!adds)
                {
                    entered.Remove(term);
                }
                else if (!entered.TryGetValue(term, out _))
                {
                    entered[term] = work;
                }

                Count(operand, term, entered.Count);
            }
        }

        return [.. entered.OrderBy(entry => entry.Value).Select(entry => entry.Key)];
    }

    private List<Term> Product(Node chain)
    {
        if (chain.Operators.Where(sign => sign.Text is not (":" or "*" or "/" or "%in%")).Take(1).ToArray() is { Length: 1 } foreign)
        {
            throw foreign[0].Fault($"{foreign[0].Text} does not join terms. Put arithmetic and comparisons inside I().");
        }

        for (int i = 0; i < chain.Operators.Count; i++)
        {
            if (chain.Operators[i].Text == "%in%" && (Literals.Numbers(chain.Children[i + 1]) is not null || Literals.Texts(chain.Children[i + 1]) is not null))
            {
                throw chain.Operators[i].Fault("Among terms, %in% nests one in another. To compare with a list, put it inside I(), as in I(x %in% c(1, 2)).");
            }
        }

        foreach (Node one in chain.Operators[0].Text == ":" ? chain.Children.SelectMany(side => side.Bare.Operators.Any(sign => sign.Text == "+") ? side.Bare.Children : []) : [])
        {
            RefuseIgnored(one.Kind == NodeKind.Number && one.Number == 1, one, "A 1 inside an interaction would be ignored. Write the terms out: b + a:b for (1 + a):b.");
        }

        List<Term> left = Operand(chain.Children[0]);
        for (int i = 1; i < chain.Children.Count; i++)
        {
            Node operand = chain.Children[i];
            List<Term> right = Operand(operand);
            if (chain.Children.Count == 2 && chain.Operators[0].Text is ":" or "*" && operand.Kind != NodeKind.Dot && operand.ToString() == chain.Children[0].ToString() && right.Count == 1)
            {
                idlePowers.Add(chain);
            }

            left = Collect(operand, chain.Operators[i - 1].Text switch
            {
                ":" => Pairs(left, right),
                "*" => left.Concat(right).Concat(Pairs(left, right)),
                "/" => left.Concat(Pairs([Whole(operand, left)], right)),
                _ => Pairs(left, [Whole(operand, right)]),
            });
        }

        return left;
    }

    private List<Term> Power(Node chain)
    {
        Node exponent = chain.Children[1];
        if (exponent.Kind != NodeKind.Number || exponent.Number < 1 || exponent.Number != Math.Floor(exponent.Number))
        {
            throw new SyntaxException("A power of terms is a whole number from 1, as in (a + b)^2. Put arithmetic inside I().", exponent);
        }

        List<Term> factors = Operand(chain.Children[0]);
        if (factors.Count == 1 && exponent.Number > 1 && !chain.Descendants().Any(node => node.Kind == NodeKind.Dot))
        {
            idlePowers.Add(chain);
        }

        List<Term> power = factors;
        for (int i = 1; i < exponent.Number; i++)
        {
            List<Term> next = Collect(chain, Pairs(factors, power));
            if (next.SequenceEqual(power))
            {
                break;
            }

            power = next;
        }

        return power;
    }

    private List<Term> Operand(Node node)
    {
        List<Term> terms = Expand(node);
        return terms.Count > 0
            ? terms
            : throw new SyntaxException("This holds no term, so it cannot be part of an interaction. Add or remove it on its own.", node);
    }

    private static IEnumerable<Term> Pairs(List<Term> left, List<Term> right) => left.SelectMany(a => right.Select(a.With));

    /// <summary>The interaction of every variable in the terms.</summary>
    private Term Whole(Node place, List<Term> terms) =>
        terms.Aggregate((whole, term) => Count(place, whole.With(term), 1));

    /// <summary>The terms without repeats. They are drawn one by one, so a limit stops the work as soon as it is passed.</summary>
    private List<Term> Collect(Node place, IEnumerable<Term> terms) =>
        [.. terms.Select(term => Count(place, term, 0)).Distinct().Select((term, index) => Count(place, term, index + 1))];

    private Term Count(Node place, Term term, int terms)
    {
        string? excess =
            terms > FormulaLimits.Terms ? $"The formula expands to more than the limit of {FormulaLimits.Show(FormulaLimits.Terms)} terms."
            : term.Variables.Length > FormulaLimits.Order ? $"An interaction has more than the limit of {FormulaLimits.Order} variables."
            : ++work > FormulaLimits.Work ? $"Multiplying the formula out takes more than the limit of {FormulaLimits.Show(FormulaLimits.Work)} steps."
            : null;
        return excess is null ? term : throw new SyntaxException($"{excess} Use fewer columns or lower orders, as in (a + b + c)^2.", place);
    }
}
