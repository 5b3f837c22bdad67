namespace ProbitFunctional.Analyzers;

/// <summary>What a rule has learnt that its fix needs: where to edit, and a word such as a name. A warning without one has no fix.</summary>
internal sealed class Remedy(Location place, string word = "")
{
    public Location Place { get; } = place;

    public string Word { get; } = word;

    public ImmutableDictionary<string, string?> Properties => ImmutableDictionary<string, string?>.Empty.Add(nameof(Word), Word);

    public static Remedy? Of(Diagnostic diagnostic) => diagnostic.Properties.TryGetValue(nameof(Word), out string? word)
        ? new(diagnostic.AdditionalLocations[0], word!)
        : null;
}
