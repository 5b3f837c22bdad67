using ProbitFunctional.Data;

namespace ProbitFunctional.Formulas;

/// <summary>Turns checked syntax into expressions, with what its calls have learned.</summary>
/// <param name="learned">For each call that learns, by its text: its centre, its knots or the like.</param>
internal sealed class Binder(IReadOnlyDictionary<string, double[]> learned)
{
    /// <summary>For syntax that learns nothing.</summary>
    public static Binder Plain { get; } = new(new Dictionary<string, double[]>());

    public IReadOnlyDictionary<string, double[]> Learned => learned;

    /// <summary>Whether a call takes something from the fitted rows.</summary>
    public static bool Learns(Node node) =>
        node.Function is "mean" or "scale" or "ns"
        || (node.Calls("poly") && Literals.Flag(node.Argument("raw")) != true)
        || (node.Calls("cut") && Literals.Numbers(node.Argument("breaks"))!.Length == 1);

    /// <summary>The texts that cut() or an ifelse() of texts gives, by its value from 0; null for any other node.</summary>
    public string[]? Labels(Node node)
    {
        if (node.Calls("cut"))
        {
            return Array.ConvertAll(Intervals(node).Labels, label => Words.Compose(label));
        }

        if (!node.Calls("ifelse") || ExpressionRules.Outcomes(node).First().Kind != NodeKind.Quoted)
        {
            return null;
        }

        string[] texts = [.. ExpressionRules.Outcomes(node).Select(outcome => Words.Compose(outcome.Text)).Distinct()];
        Words.Sort(texts);
        return texts;
    }

    /// <summary>The columns of poly() or ns().</summary>
    public Expression[] Basis(Node call)
    {
        Operation[] functions = call.Calls("ns") ? NaturalSpline.Basis(State(call), Literals.Flag(call.Argument("intercept")) ?? false)
            : Learns(call) ? Polynomials.Orthonormal(State(call))
            : Polynomials.Powers(Polynomials.Degree(call));
        Expression subject = Bind(call.Subject());
        return Array.ConvertAll(functions, Expression (function) => new Transform(subject, function));
    }

    /// <summary>The expression as a step, whatever it is: the test of an ifelse(), or what a category is made from.</summary>
    public Step AsStep(Node node) => Bind(node) is var bound && bound is Step step ? step : new(node.Bare, bound);

    public Expression Bind(Node node)
    {
        node = node.Bare;
        Expression bound = node.Kind switch
        {
            NodeKind.Name => new Input(node.Text),
            NodeKind.Number or NodeKind.Logical => new Constant(node.Number),
            NodeKind.Prefix => Apply(Arithmetic.Function(node.Text), node.Text == "!" ? AsStep(node.Children[0]) : Bind(node.Children[0])),
            NodeKind.Chain => BindChain(node),
            _ => BindCall(node),
        };
        bool isStep = ExpressionRules.IsLogical(node) || node.Calls("cut") || node.Operators.Any(sign => sign.Text == "%/%");
        return isStep ? new Step(node, bound) : bound;
    }

    private static Expression Apply(Operation? function, Expression operand) => function is null ? operand : new Transform(operand, function);

    private Expression BindChain(Node chain)
    {
        string last = chain.Operators[^1].Text;
        if (ExpressionRules.ComparedTexts(chain) is { } texts)
        {
            return Apply(last == "!=" ? Arithmetic.Function("!") : null, new Input(chain.Names().First().Text, texts));
        }

        int count = chain.Children.Count - (last == "%in%" ? 1 : 0);
        var joined = new Chain(
            [.. chain.Children.Take(count).Select(child => last is "&" or "|" ? AsStep(child) : Bind(child))],
            [.. chain.Operators.Take(count - 1).Select(sign => Arithmetic.Operator(sign.Text))]);
        return Apply(last == "%in%" ? Arithmetic.Membership(Literals.Numbers(chain.Children[^1])!) : null, joined);
    }

    private Expression BindCall(Node call) => call.Function switch
    {
        "mean" => new Constant(State(call)[0]),
        "scale" when State(call) is [var centre, var scale] => new Transform(Bind(call.Subject()), new((a, _) => (a - centre) / scale, (_, _) => 1 / scale)),
        "cut" when Intervals(call) is var intervals => new Transform(Bind(call.Subject()), new((a, _) => intervals.Find(a))),
        "ifelse" => BindChoice(call, Labels(call)),
        "pmin" or "pmax" => new Chain([.. call.Children.Select(Bind)], [.. call.Children.Skip(1).Select(_ => Arithmetic.Operator(call.Function))]),
        "log" when call.Argument("base") is { } radix =>
            new Chain([.. new[] { call.Subject(), radix }.Select(part => Apply(Arithmetic.Function("log"), Bind(part)))], [Arithmetic.Operator("/")]),
        _ => Apply(Arithmetic.Function(call.Function), Bind(call.Subject())),
    };

    private Expression BindChoice(Node node, string[]? labels) =>
        node.Calls("ifelse") ? new Choice(AsStep(node.Subject()), BindChoice(node.Argument("yes")!, labels), BindChoice(node.Argument("no")!, labels))
        : labels is null ? Bind(node)
        : new Constant(Array.IndexOf(labels, Words.Compose(node.Text)));

    private Intervals Intervals(Node cut) => new(cut, Learns(cut) ? State(cut) : [.. Literals.Numbers(cut.Argument("breaks"))!.Order()]);

    private double[] State(Node call) =>
        learned.TryGetValue(call.ToString(), out double[]? state) && state.Length == Learning.Length(call) && Array.TrueForAll(state, double.IsFinite)
            ? state
            : throw new InvalidDataException($"it lacks what {SafeText.Name(call.ToString())} learned from the data");
}
