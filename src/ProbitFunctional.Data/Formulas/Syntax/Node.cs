namespace ProbitFunctional.Formulas;

internal enum NodeKind
{
    /// <summary>A column. <see cref="Node.Text"/> is its name, without backticks.</summary>
    Name,
    Number,

    /// <summary>Text in quotes. <see cref="Node.Text"/> is its value.</summary>
    Quoted,

    /// <summary>TRUE or FALSE, with the number 1 or 0.</summary>
    Logical,
    Dot,
    Parentheses,

    /// <summary><see cref="Node.Text"/> is the function as it was spelled, and the children are its arguments.</summary>
    Call,

    /// <summary>An argument with a name, which is <see cref="Node.Text"/>.</summary>
    Argument,

    /// <summary><see cref="Node.Text"/> is the sign.</summary>
    Prefix,

    /// <summary>Operands joined, from the left, by operators of one precedence. A long sum is wide, not deep.</summary>
    Chain,
}

/// <summary>A part of a formula, with its place in the text.</summary>
internal sealed class Node(NodeKind kind, string text, int position, int length)
{
    public Node(NodeKind kind, string text, int position, int length, double number)
        : this(kind, text, position, length) => Number = number;

    public Node(NodeKind kind, string text, int position, int length, IReadOnlyList<Node> children)
        : this(kind, text, position, length) => Children = children;

    public Node(IReadOnlyList<Node> operands, IReadOnlyList<Token> operators)
        : this(NodeKind.Chain, "", operands[0].Position, operands[operands.Count - 1].End - operands[0].Position, operands)
        => Operators = operators;

    public NodeKind Kind { get; } = kind;

    public string Text { get; } = text;

    /// <summary>The index of the first character, from 0. A name's place includes its backticks.</summary>
    public int Position { get; } = position;

    public int Length { get; } = length;

    public int End => Position + Length;

    public double Number { get; }

    public IReadOnlyList<Node> Children { get; } = [];

    /// <summary>In a chain, operator i stands between children i and i + 1.</summary>
    public IReadOnlyList<Token> Operators { get; } = [];

    /// <summary>This node without the parentheses or the argument's name around it.</summary>
    public Node Bare => Kind is NodeKind.Parentheses or NodeKind.Argument ? Children[0].Bare : this;

    /// <summary>For a call, the function that its spelling stands for.</summary>
    public string Function { get; } = kind == NodeKind.Call ? Functions.Canonical(text) : "";

    public bool Calls(string function) => Function == function;

    /// <summary>This node and all within it, in the order of the text.</summary>
    public IEnumerable<Node> Descendants()
    {
        var pending = new Stack<Node>();
        pending.Push(this);
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            yield return node;
            for (int i = node.Children.Count - 1; i >= 0; i--)
            {
                pending.Push(node.Children[i]);
            }
        }
    }

    /// <summary>Each mention of a column, in the order of the text.</summary>
    public IEnumerable<Node> Names() => Descendants().Where(node => node.Kind == NodeKind.Name);

    public override string ToString() => FormulaPrinter.Print(this);
}

/// <summary>The two sides of a formula.</summary>
internal sealed class FormulaSyntax(Node response, Node predictors)
{
    public Node Response { get; } = response;

    public Node Predictors { get; } = predictors;

    /// <summary>Each mention of a column, on either side, in the order of the text.</summary>
    public IEnumerable<Node> Names => Response.Names().Concat(Predictors.Names());

    public bool HasDot => Predictors.Descendants().Any(node => node.Kind == NodeKind.Dot);

    public override string ToString() => $"{Response} ~ {Predictors}";
}
