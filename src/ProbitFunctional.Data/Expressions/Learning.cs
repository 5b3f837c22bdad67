using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Formulas;

/// <summary>Lets the calls of a formula learn their centres, knots and breaks from the fitted rows, once.</summary>
internal sealed class Learning
{
    private readonly Dictionary<string, double[]> learned = new(StringComparer.Ordinal);
    private readonly RowFilter filter;

    public Learning(RowFilter filter)
    {
        this.filter = filter;
        Binder = new(learned);
    }

    public Binder Binder { get; }

    /// <summary>How many numbers a call learns.</summary>
    public static int Length(Node call) => call.Function switch
    {
        "mean" => 1,
        "scale" => 2,
        "poly" => (2 * Polynomials.Degree(call)) + 1,
        "cut" => (int)Literals.Numbers(call.Argument("breaks"))![0] + 1,
        _ => 2 + (Literals.Numbers(call.Argument("knots"))?.Length
            ?? Math.Max(0, (int)(Literals.Number(call.Argument("df")) ?? 1) - (Literals.Flag(call.Argument("intercept")) == true ? 2 : 1))),
    };

    /// <summary>Inner calls learn first. Weights count as repeats of a row only if all are whole.</summary>
    public void Learn(IEnumerable<Node> nodes, Variable? weights)
    {
        var frequencies = new Lazy<Variable?>(() => weights is null || filter.Ask(new AreWhole(weights)).Contains(false) ? null : weights);
        foreach (Node call in nodes.SelectMany(node => node.Descendants().Reverse()).Where(call => Binder.Learns(call) && !learned.ContainsKey(call.ToString())))
        {
            var subject = new Variable(call.Subject(), Binder);
            LevelSurvey.RequireNumbers(filter.Table, subject);
            double[] state = State(call, new(filter, subject, frequencies.Value));
            learned[call.ToString()] = Array.TrueForAll(state, double.IsFinite) ? state : throw Refusal(call, "has values too large for it. Rescale them.");
        }
    }

    private double[] State(Node call, WeightedValues values) => call.Function switch
    {
        "mean" => [values.Mean],
        "scale" => Scale(call, values),
        _ when values.Least == values.Most => throw Constant(call),
        "cut" => Intervals.EqualBreaks(values.Least, values.Most, Length(call) - 1),
        "poly" => values.Distinct(Polynomials.Degree(call)) is { } few
            ? throw Refusal(call, $"has only {few.Length} different values, so the degree can be {few.Length - 1} at most. Lower it.")
            : Polynomials.Learn(Polynomials.Degree(call), values),
        _ => Knots(call, values),
    };

    private double[] Scale(Node call, WeightedValues values)
    {
        double centre = Literals.Number(call.Argument("center")) ?? (Literals.Flag(call.Argument("center")) == false ? 0 : values.Mean);
        double scale = Literals.Number(call.Argument("scale")) ?? (Literals.Flag(call.Argument("scale")) == false ? 1 : values.Spread(centre));
        bool isConstant = values.Least == values.Most && centre == values.Mean && call.Argument("scale") is null;
        return scale == 0 || isConstant ? throw Constant(call) : [centre, scale];
    }

    private double[] Knots(Node call, WeightedValues values)
    {
        double[] ends = Literals.Numbers(call.Argument("Boundary.knots")) is { } given ? [.. given.Order()] : [values.Least, values.Most];
        int count = Length(call) - 2;
        double[] interior = Literals.Numbers(call.Argument("knots")) is { } chosen ? [.. chosen.Order()] : Quantiles(values, ends, count);
        bool areApart = interior.All(knot => knot > ends[0] && knot < ends[1]) && interior.CountBy(knot => knot).All(knot => knot.Value <= 3);
        return areApart ? [ends[0], .. interior, ends[1]] : throw Refusal(
            call,
            $"runs from {NumberText.Name(ends[0])} to {NumberText.Name(ends[1])}, and its knots ({string.Join(", ", interior.Take(12).Select(NumberText.Name))}) must lie apart, between those ends. "
            + (call.Argument("knots") is null ? "Many of its values are equal: lower df, or give the knots, as in knots = c(5, 10)." : "Move them."));
    }

    /// <summary>Evenly spaced quantiles of the values that lie between the ends.</summary>
    private static double[] Quantiles(WeightedValues values, double[] ends, int count)
    {
        double[] beyond = values.Least < ends[0] || values.Most > ends[1] ? values.Sum(new Tails(ends[0], ends[1])) : [0, 0];
        double last = Math.Max(0, values.Weight - beyond[0] - beyond[1] - 1);
        return values.AtRanks([.. Enumerable.Range(1, count).Select(k => beyond[0] + (last * k / (count + 1)))]);
    }

    private BadInputException Constant(Node call) => Refusal(call, "is the same in every row that the model uses. Leave it out of the formula.");

    private BadInputException Refusal(Node call, string fault) =>
        new($"{filter.Table.Name}: in {SafeText.Name(call.ToString())}, {SafeText.Name(call.Subject().ToString())} {fault}");

    private sealed record AreWhole(Variable Weights) : Query<RowFilter, bool>
    {
        public override bool Of(RowFilter piece) => piece.Frames().All(frame => frame.Values(Weights).All(weight => weight >= 0 && double.IsInteger(weight)));
    }

    /// <summary>The weight below one end, and that above the other.</summary>
    private sealed record Tails(double Lower, double Upper) : ValuePass(2)
    {
        protected override void Add(double x, double weight, double[] sums) => (sums[0], sums[1]) = (sums[0] + (x < Lower ? weight : 0), sums[1] + (x > Upper ? weight : 0));
    }
}
