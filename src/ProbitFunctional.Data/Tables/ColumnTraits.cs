using System.Collections.Immutable;

namespace ProbitFunctional.Data;

/// <summary>What is known of a column apart from its cells.</summary>
internal sealed record ColumnTraits
{
    public static ColumnTraits None { get; } = new();

    /// <summary>Why the column cannot be used in any way, if it cannot.</summary>
    public string? Problem { get; init; }

    /// <summary>The levels in the order that the source declares; empty if it declares none.</summary>
    public ImmutableArray<string> DeclaredLevels { get; init; } = [];

    /// <summary>Whether the user asked for its cells as they are written.</summary>
    public bool IsText { get; init; }
}
