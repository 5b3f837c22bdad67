namespace ProbitFunctional.Formulas;

/// <summary>A product of variables: the set of their indices, in rising order.</summary>
internal sealed class Term(int[] variables) : IEquatable<Term>
{
    public int[] Variables { get; } = variables;

    public Term With(Term other)
    {
        int[] left = Variables, right = other.Variables, merged = new int[left.Length + right.Length];
        int count = 0;
        for (int i = 0, j = 0; i < left.Length || j < right.Length; count++)
        {
            int next = merged[count] = j == right.Length || (i < left.Length && left[i] < right[j]) ? left[i] : right[j];
            i += i < left.Length && left[i] == next ? 1 : 0;
            j += j < right.Length && right[j] == next ? 1 : 0;
        }

        Array.Resize(ref merged, count);
        return new(merged);
    }

    public bool Holds(int variable) => Array.BinarySearch(Variables, variable) >= 0;

    public bool Equals(Term? other) => other is not null && Variables.SequenceEqual(other.Variables);

    public override bool Equals(object? obj) => Equals(obj as Term);

    public override int GetHashCode()
    {
        int hash = 0;
        foreach (int variable in Variables)
        {
            hash = unchecked((hash * 92821) + variable + 1);
        }

        return hash;
    }
}

/// <summary>The right side of a formula, multiplied out.</summary>
internal sealed class ExpandedTerms(
    bool hasIntercept, IReadOnlyList<Node> variables, IReadOnlyList<Term> terms, IReadOnlyList<Node> offsets, IReadOnlyList<Node> idlePowers)
{
    public bool HasIntercept { get; } = hasIntercept;

    /// <summary>The columns and calls that the terms hold, in the order of their first mention.</summary>
    public IReadOnlyList<Node> Variables { get; } = variables;

    /// <summary>Main effects first, then pairs, and so on; within each, in the order of the formula.</summary>
    public IReadOnlyList<Term> Terms { get; } = terms;

    /// <summary>The arguments of offset().</summary>
    public IReadOnlyList<Node> Offsets { get; } = offsets;

    /// <summary>Powers of a single term, such as x^2 and x:x, which mean the term itself and were probably meant as I(x^2).</summary>
    public IReadOnlyList<Node> IdlePowers { get; } = idlePowers;
}
