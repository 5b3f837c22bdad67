using System.Collections.Immutable;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

/// <summary>A parsed model formula, such as <c>vote ~ age * factor(educ)</c>.</summary>
public sealed class Formula
{
    /// <summary>How much of a long formula an error shows on each side of the fault.</summary>
    private const int Context = 36;

    private readonly string source;
    private readonly string printed;
    private readonly bool isSaved;

    private Formula(string source, bool isSaved)
    {
        Outcome<FormulaSyntax> parsed = FormulaParser.Parse(source, allowsIgnored: isSaved);
        FormulaSyntax syntax = parsed.Value ?? throw Refusal(source, parsed.Error!);
        this.source = source;
        this.isSaved = isSaved;
        printed = syntax.ToString();
        Syntax = syntax;
        Columns = [.. syntax.Names.Select(name => name.Text).Distinct()];
        HasDot = syntax.HasDot;
    }

    /// <summary>The columns that the formula names, on either side, in the order of their first mention.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>Whether the formula has a <c>.</c>, and so may use columns that it does not name.</summary>
    public bool HasDot { get; }

    internal FormulaSyntax Syntax { get; }

    /// <summary>Parses a formula and makes every check that needs no data.</summary>
    /// <exception cref="BadInputException">The formula is wrong. The message points at the character.</exception>
    public static Formula Parse(string formula)
    {
        ArgumentNullException.ThrowIfNull(formula);
        return new(formula, isSaved: false);
    }

    /// <summary>The formula with standard spacing. It parses back to itself.</summary>
    public override string ToString() => printed;

    /// <summary>A saved model's formula. A part of it that the fit ignored is ignored again.</summary>
    internal static Formula ParseSaved(string formula) => new(formula, isSaved: true);

    internal ExpandedTerms Expand(IReadOnlyList<string> dotColumns)
    {
        Outcome<ExpandedTerms> expanded = TermExpansion.Expand(Syntax, dotColumns, allowsIgnored: isSaved);
        return expanded.Value ?? throw Refusal(source, expanded.Error!);
    }

    private static BadInputException Refusal(string text, SyntaxError error)
    {
        int first = Math.Max(0, error.Position - Context);
        int end = Math.Min(text.Length, error.Position + Context);
        string lead = first > 0 ? "..." : "";
        string shown = string.Concat(text[first..end].Select(c => char.IsControl(c) ? ' ' : c));
        string marks = new('^', Math.Max(1, Math.Min(error.Length, end - error.Position)));
        return new(
            $"Formula, character {error.Position + 1}: {error.Message}\n"
            + $"  {lead}{shown}{(end < text.Length ? "..." : "")}\n"
            + $"  {new string(' ', lead.Length + error.Position - first)}{marks}");
    }
}
