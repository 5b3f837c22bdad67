using System.Globalization;

namespace ProbitFunctional.Formulas;

/// <summary>
/// Parses a formula by precedence climbing. As in R, one grammar serves both the terms and the arithmetic inside
/// them; <see cref="TermExpansion"/> and <see cref="ExpressionRules"/> then give the operators their meanings.
/// </summary>
internal sealed class FormulaParser
{
    private readonly Lexer lexer;
    private Token token;
    private int depth;
    private bool isInList;

    private FormulaParser(string text)
    {
        lexer = new(text);
        token = lexer.Next();
    }

    /// <summary>R's order, from the loosest to the tightest.</summary>
    private enum Precedence
    {
        None,
        Or,
        And,
        Comparison,
        Sum,
        Product,
        Special,
        Colon,
        Power,
    }

    /// <summary>Parses a formula and makes every check that needs no data. It does not throw.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="allowsIgnored">Whether a part that has no effect may pass, as it must in a saved model.</param>
    public static Outcome<FormulaSyntax> Parse(string text, bool allowsIgnored = false) => SyntaxException.Catch(() =>
    {
        if (text.Length > FormulaLimits.Length)
        {
            throw new SyntaxException(
                $"The formula has {FormulaLimits.Show(text.Length)} characters, and the limit is {FormulaLimits.Show(FormulaLimits.Length)}. Write . for all other columns.",
                FormulaLimits.Length,
                text.Length - FormulaLimits.Length);
        }

        FormulaSyntax syntax = new FormulaParser(text).Formula();
        ExpressionRules.CheckResponse(syntax.Response);
        TermExpansion.Check(syntax, allowsIgnored);
        return syntax;
    });

    private static Precedence PrecedenceOf(Token token) => token.Kind != TokenKind.Symbol ? Precedence.None : token.Text switch
    {
        "|" => Precedence.Or,
        "&" => Precedence.And,
        "==" or "!=" or "<" or "<=" or ">" or ">=" => Precedence.Comparison,
        "+" or "-" => Precedence.Sum,
        "*" or "/" => Precedence.Product,
        "%in%" or "%%" or "%/%" => Precedence.Special,
        ":" => Precedence.Colon,
        "^" => Precedence.Power,
        _ => Precedence.None,
    };

    private static Node Number(Token token) =>
        double.TryParse(token.Text.TrimEnd('L'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsInfinity(value)
            ? new(NodeKind.Number, token.Text, token.Position, token.Length, value)
            : throw token.Fault($"{FormulaPrinter.Brief(token.Text)} is not a finite number. If it is a column's name, put it in backticks.");

    private Token Take()
    {
        Token taken = token;
        token = lexer.Next();
        return taken;
    }

    private FormulaSyntax Formula()
    {
        const string Shape = "Write the response, then ~, then the predictors, as in y ~ x.";
        if (token.Kind == TokenKind.End || token.Is("~"))
        {
            throw token.Fault($"The formula has no response. {Shape}");
        }

        Node response = Expression(Precedence.Or);
        if (!token.Is("~"))
        {
            throw token.Kind == TokenKind.End || token.Is("=") ? token.Fault($"A ~ is missing here. {Shape}") : Unexpected();
        }

        Take();
        Node predictors = Expression(Precedence.Or);
        return token.Kind == TokenKind.End ? new(response, predictors) : throw Unexpected();
    }

    /// <summary>The error for a token that stands where an operator or an end should.</summary>
    private SyntaxException Unexpected() => token.Fault(token.Kind != TokenKind.Symbol ? MissingOperator : token.Text switch
    {
        "~" => "A formula has one ~, outside all parentheses. Remove this one.",
        ")" => "This ) closes nothing. Remove it, or add its (.",
        "," => "A comma does not join terms. Write + instead.",
        "=" => "A single = does not compare. Write == instead.",
        _ => MissingOperator,
    });

    private static string MissingOperator =>
        "An operator is missing before this. Join terms with +, and put a name that has spaces in backticks.";

    private Node Expression(Precedence loosest)
    {
        Node left = Operand();
        while (PrecedenceOf(token) >= loosest)
        {
            left = Chain(left, PrecedenceOf(token));
        }

        return left;
    }

    private Node Chain(Node first, Precedence precedence)
    {
        List<Node> operands = [first];
        List<Token> operators = [];
        while (PrecedenceOf(token) == precedence)
        {
            if (precedence == Precedence.Comparison && operators.Count > 0)
            {
                throw token.Fault("Comparisons cannot be chained. Join them with &, as in I(1 < x & x < 2).");
            }

            Token sign = Take();
            operators.Add(sign);

            // A power groups from the right, so its exponent takes any further power.
            operands.Add(precedence == Precedence.Power ? Nested(sign, precedence) : Expression(precedence + 1));
        }

        return new(operands, operators);
    }

    private Node Nested(Token opening, Precedence loosest)
    {
        if (++depth > FormulaLimits.Depth)
        {
            throw opening.Fault($"The formula nests deeper than the limit of {FormulaLimits.Depth} levels. Remove parentheses that it does not need.");
        }

        Node inner = Expression(loosest);
        depth--;
        return inner;
    }

    private Node Operand()
    {
        Token first = Take();
        switch (first.Kind)
        {
            case TokenKind.Number:
                return Number(first);
            case TokenKind.Quoted:
                return new(NodeKind.Quoted, first.Text, first.Position, first.Length);
            case TokenKind.Word when first.Text == ".":
                return new(NodeKind.Dot, ".", first.Position, 1);
            case TokenKind.Word when first.Text is "TRUE" or "FALSE":
                return new(NodeKind.Logical, first.Text, first.Position, first.Length, first.Text == "TRUE" ? 1 : 0);
            case TokenKind.Word when token.Is("("):
                return Call(first);
            case TokenKind.Word when isInList && first.Text is "Inf" or "np.inf":
                return new(NodeKind.Number, first.Text, first.Position, first.Length, double.PositiveInfinity);
            case TokenKind.Word when first.Text.Any(c => c == ':'):
                throw first.Fault(":: stands only between a package and a function. For an interaction, write one :.");
            case TokenKind.Backticked when first.Text.Length == 0:
                throw first.Fault("These backticks hold no name. Write the column's name between them.");
            case TokenKind.Word or TokenKind.Backticked:
                return new(NodeKind.Name, first.Text, first.Position, first.Length);
            case TokenKind.Symbol when first.Text == "(":
                Node inner = Nested(first, Precedence.Or);
                return new(NodeKind.Parentheses, "", first.Position, Close(first) - first.Position, [inner]);
            case TokenKind.Symbol when first.Text is "+" or "-" or "!":
                Node operand = Nested(first, first.Text == "!" ? Precedence.Comparison : Precedence.Power);
                return new(NodeKind.Prefix, first.Text, first.Position, operand.End - first.Position, [operand]);
            case TokenKind.End:
                throw first.Fault("The formula ends where a column or a number should follow. Add one, or remove the last operator.");
            default:
                throw first.Fault($"A column or a number is missing before this {first.Text}. Add one, or remove the operator.");
        }
    }

    private Node Call(Token function)
    {
        Token opening = Take();
        bool wasInList = isInList;
        isInList = Functions.Canonical(function.Text) == "c";
        List<Node> arguments = [Argument(opening)];
        while (token.Is(","))
        {
            Take();
            arguments.Add(Argument(opening));
        }

        isInList = wasInList;
        return new(NodeKind.Call, function.Text, function.Position, Close(opening) - function.Position, arguments);
    }

    private Node Argument(Token opening)
    {
        Node first = Nested(opening, Precedence.Or);
        if (first.Kind != NodeKind.Name || !token.Is("="))
        {
            return first;
        }

        Take();
        Node value = Nested(opening, Precedence.Or);
        if (Functions.IsFlag(first.Text) && value is { Kind: NodeKind.Name, Text: "T" or "True" or "F" or "False" })
        {
            value = new(NodeKind.Logical, value.Text, value.Position, value.Length, value.Text[0] == 'T' ? 1 : 0);
        }

        return new(NodeKind.Argument, first.Text, first.Position, value.End - first.Position, [value]);
    }

    private int Close(Token opening) =>
        token.Is(")") ? Take().End
        : token.Kind == TokenKind.End ? throw opening.Fault("This ( is never closed. Add its ).")
        : throw Unexpected();
}
