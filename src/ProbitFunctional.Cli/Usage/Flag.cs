using System.CommandLine;

namespace ProbitFunctional.Cli.Usage;

/// <summary>An option with no value.</summary>
internal sealed class Flag : Option<bool>
{
    public Flag(string name, string description)
        : base(name)
    {
        Description = description;
        Arity = ArgumentArity.Zero;
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };
}
