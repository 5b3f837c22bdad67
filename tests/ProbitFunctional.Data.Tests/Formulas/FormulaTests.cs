using ProbitFunctional.Formulas;

namespace ProbitFunctional.Data.Tests.Formulas;

public class FormulaTests
{
    private static readonly string[] Pieces =
    [
        "a", "b", "x.1", "âge", "`a b`", "`\\``", "`\u001b`", ".", "0", "1", "2", "1e5", ".5", "1e999", "\"t\"", "'u\\n'", "TRUE", "+", "-", "*", "**", "/", ":", "^",
        "%in%", "%%", "(", ")", "I(", "log(", "factor(", "offset(", "relevel(", "poly(", "ns(", "cut(", "c(", "ifelse(", "cbind(", "seq(", "Inf", "raw =", "T", "::", ",", "ref =", "==", "<", "!", "&", "|", "~", " ", "`", "\"", "\\", "\ud800", "\0", "%",
    ];

    [Theory]
    [InlineData("y~a+b*c", "y ~ a + b * c")]
    [InlineData("y ~ ( a+b ) ^ 2 - a : b", "y ~ (a + b)^2 - a:b")]
    [InlineData("I(y>=2.50)~I(x**2/100000)+`z`", "I(y >= 2.5) ~ I(x^2/1e+05) + z")]
    [InlineData("y ~ I(x*0.0001+0.001-123456)", "y ~ I(x * 1e-04 + 0.001 - 123456)")]
    [InlineData("`a b` ~ relevel(g,ref='it\\'s')-1", "`a b` ~ relevel(g, ref = \"it's\") - 1")]
    public void A_formula_prints_as_R_prints_it(string text, string printed) => Assert.Equal(printed, Formula.Parse(text).ToString());

    [Theory]
    [InlineData("", 1, "no response")]
    [InlineData("~ x", 1, "no response")]
    [InlineData("y = x", 3, "~ is missing")]
    [InlineData("y ~ a +", 8, "ends where")]
    [InlineData("y ~ a + * b", 9, "missing before this *")]
    [InlineData("y ~ blood pressure", 11, "backticks")]
    [InlineData("y ~ (a + b", 5, "never closed")]
    [InlineData("y ~ a + b)", 10, "closes nothing")]
    [InlineData("y ~ `a", 5, "never closed")]
    [InlineData("y ~ a ~ b", 7, "one ~")]
    [InlineData("y ~ a, b", 6, "comma")]
    [InlineData("y ~ 2nd", 5, "not a finite number")]
    [InlineData("y ~ x$z", 6, "no meaning")]
    [InlineData("y ~ 2 * x", 5, "inside I()")]
    [InlineData("y ~ x > 2", 7, "inside I()")]
    [InlineData("y ~ (1 | g)", 8, "does not join terms")]
    [InlineData("y ~ x^0.5", 7, "whole number")]
    [InlineData("y ~ sqtr(x)", 5, "Did you mean sqrt()?")]
    [InlineData("cbind(s) ~ x", 1, "failures")]
    [InlineData("y ~ cbind(s, f)", 5, "whole response")]
    [InlineData("y ~ sqrt(x, 2)", 13, "one argument")]
    [InlineData("y ~ x - offset(log(t))", 9, "+ offset(-(log(t)))")]
    [InlineData("y ~ offset(t) + x + offset(t)", 21, "repeated offset")]
    [InlineData("y ~ a - b", 9, "I(a - b)")]
    [InlineData("y ~ -b + a + b", 6, "ignored")]
    [InlineData("y ~ (1 + a):b", 6, "ignored")]
    [InlineData("y ~ bs(x, 4)", 5, "ns(x, df = 4)")]
    [InlineData("y ~ I(x - median(x))", 11, "mean()")]
    [InlineData("y ~ cut(x, quantile(x))", 12, "breaks written out")]
    [InlineData("y ~ poly(x, degre = 2)", 13, "Did you mean degree?")]
    [InlineData("y ~ poly(x, z)", 13, "whole number")]
    [InlineData("y ~ log(poly(x, 2))", 9, "several columns")]
    [InlineData("y ~ ns(x, 3, knots = 5)", 5, "df would be ignored")]
    [InlineData("y ~ cut(x, c(1, 1, 2))", 12, "different numbers")]
    [InlineData("y ~ cut(x, 1:3, labels = c('a'))", 26, "2 texts")]
    [InlineData("y ~ ifelse(x > 1, 'a', 2)", 19, "each outcome")]
    [InlineData("y ~ x %in% c(1, 2)", 7, "inside I()")]
    [InlineData("y ~ I(x %in% z)", 9, "list of numbers")]
    [InlineData("y ~ I(mean(x, z))", 7, "one column")]
    [InlineData("y ~ a::b", 5, "one :")]
    [InlineData("y ~ I(g = 1)", 7, "==")]
    [InlineData("y ~ I(1 < x < 2)", 13, "chained")]
    [InlineData("y ~ log(factor(x))", 9, "makes a category")]
    [InlineData("y ~ log(.)", 9, "Name the column")]
    [InlineData("y ~ \"x\"", 5, "backticks")]
    [InlineData("y ~ a * offset(t)", 9, "interaction")]
    [InlineData("y ~ a:(b - b)", 7, "holds no term")]
    [InlineData("y ~ x + y", 9, "response")]
    [InlineData("y ~ 0", 5, "nothing to estimate")]
    public void An_error_points_at_its_character(string text, int character, string mention) =>
        Designs.Refused(() => Formula.Parse(text), $"character {character}:", mention, $"\n  {text}\n  {new string(' ', character - 1)}^");

    [Fact]
    public void Columns_are_listed_once_in_the_order_of_the_text()
    {
        Formula formula = Formula.Parse("log(y) ~ `b c` * a + I(a == \"z\") + offset(t) + . - id");
        Assert.Equal<string>(["y", "b c", "a", "t", "id"], formula.Columns);
        Assert.True(formula.HasDot);
        Assert.Equal([(4, 1), (9, 5)], formula.Syntax.Names.Take(2).Select(name => (name.Position, name.Length)));
        Assert.False(Formula.Parse("y ~ x.1 + `.`").HasDot);
    }

    [Theory]
    [InlineData("agee", "age")]
    [InlineData("AGE", "age")]
    [InlineData("icnome", "income")]
    [InlineData("z", null)]
    [InlineData("weight", null)]
    public void The_nearest_name_is_offered_only_for_a_slip(string typed, string? meant) =>
        Assert.Equal(meant, ProbitFunctional.Formulas.NearestName.Find(typed, ["x", "wage2", "age", "income"]));

    [Theory]
    [InlineData("product", "5,000 terms")]
    [InlineData("parentheses", "50 levels")]
    [InlineData("signs", "50 levels")]
    [InlineData("powers", "50 levels")]
    [InlineData("length", "200,000")]
    [InlineData("order", "32 variables")]
    [InlineData("repeats", "500,000 steps")]
    public void A_formula_past_a_limit_is_refused_with_little_memory_and_a_short_message(string kind, string limit)
    {
        static string Join(string sign, int count) => string.Join(sign, Enumerable.Range(0, count).Select(i => $"x{i}"));
        string text = "y ~ " + kind switch
        {
            "product" => Join("*", 40),
            "parentheses" => new string('(', 50_000) + "x" + new string(')', 50_000),
            "signs" => $"I({new string('-', 50_000)}x)",
            "powers" => $"I({Join("^", 10_000)})",
            "length" => Join(" + ", 100_000),
            "order" => Join(":", 10_000),
            _ => $"({Join("*", 12)})^1000000",
        };
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Assert.Throws<BadInputException>(() => Formula.Parse(text)).Message;
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 500_000_000);
        Assert.Contains(limit, message, StringComparison.Ordinal);
        Assert.InRange(message.Length, 0, 500);
    }

    [Fact]
    public void A_sum_of_thousands_of_terms_is_within_the_limits() =>
        Assert.Equal(4_000, Formula.Parse("y ~ " + string.Join(" + ", Enumerable.Range(0, 4_000).Select(i => $"x{i}"))).Expand([]).Terms.Count);

    [Fact]
    public void A_printed_formula_parses_back_to_itself()
    {
        var random = new Random(1);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Name() => Pick("a", "b", "x.1", "âge", "`a b`", "`\\\\\\``", "`TRUE`", "`\\n`", "`c`");
        string Value(int depth) => random.Next(depth == 0 ? 2 : 7) switch
        {
            0 => Name(),
            1 => (random.NextDouble() * Math.Pow(10, random.Next(-30, 30))).ToString(Pick("G1", "G3", "R"), System.Globalization.CultureInfo.InvariantCulture),
            2 => $"{Pick("log", "abs", "", "-")}({Value(depth - 1)})",
            3 => $"({Pick("!", "-", "")}{Value(depth - 1)} {Pick("<", "==", "&")} {Value(depth - 1)})",
            4 => $"({Name()} != {Pick("'a\"b'", "\"\\t\"", "''")})",
            _ => Value(depth - 1) + Pick("+", " - ", "*", "/", "^", "^-", "%%") + Value(depth - 1),
        };
        string Terms(int depth) => random.Next(depth == 0 ? 2 : 5) switch
        {
            0 => Name(),
            1 => $"I({Name()}*{Value(3)})",
            2 => $"({Terms(depth - 1)}){Pick("", "^2")}",
            _ => Terms(depth - 1) + Pick("+", "*", " : ", "/", " %in% ") + Terms(depth - 1),
        };

        for (int run = 0; run < 1_000; run++)
        {
            AssertRoundTrip(Formula.Parse($"y~{Terms(3)}{Pick("", "-1", "+.", "+offset(t)", "+splines::ns(x,knots=c(1,2))", "+cut(x,c(-Inf,0:2,Inf),right=F)", "+relevel(factor(g),-2)")}").Syntax);
        }
    }

    [Fact]
    public void Random_text_gives_a_formula_or_an_error_within_the_text()
    {
        var random = new Random(2);
        int parsed = 0;
        for (int run = 0; run < 10_000; run++)
        {
            List<string> parts = ["y", "~", "a", "*", "I(", "b", "^", "2", ")", "+", "relevel(", "x.1", ",", "\"t\"", ")", "-", "1"];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(parts.Count);
                parts.RemoveRange(at, random.Next(Math.Min(3, parts.Count - at)));
                parts.InsertRange(at, random.GetItems(Pieces, random.Next(3)));
            }

            string text = string.Concat(parts);
            ProbitFunctional.Formulas.Outcome<FormulaSyntax> outcome = FormulaParser.Parse(text);
            if (outcome.Error is { } error)
            {
                Assert.InRange(error.Position, 0, text.Length);
                Assert.InRange(error.Length, 0, text.Length - error.Position);
                Assert.DoesNotContain(error.Message, char.IsControl);
            }
            else
            {
                parsed++;
                AssertRoundTrip(outcome.Value!);
            }
        }

        Assert.InRange(parsed, 500, 9_500);
    }

    private static void AssertRoundTrip(FormulaSyntax syntax)
    {
        static IEnumerable<object> Shape(FormulaSyntax tree) =>
            from node in tree.Response.Descendants().Concat(tree.Predictors.Descendants())
            select (object)(node.Kind, node.Kind == NodeKind.Number ? "" : node.Text, node.Number, node.Children.Count, string.Join(' ', node.Operators.Select(sign => sign.Text)));

        Assert.Equal(Shape(syntax), Shape(Formula.Parse(syntax.ToString()).Syntax));
    }
}
