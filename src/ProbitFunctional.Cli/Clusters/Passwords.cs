namespace ProbitFunctional.Cli.Clusters;

/// <summary>Takes the passwords out of the command line before it is parsed, so that no message can quote one.</summary>
internal sealed class Passwords
{
    private readonly Dictionary<string, string> addresses = [];

    /// <summary>The argument with stars for the login and the query of any address of Redis in it.</summary>
    public string Hide(string argument)
    {
        int scheme = argument.IndexOf("redis", StringComparison.OrdinalIgnoreCase);
        int start = scheme < 0 ? -1 : argument.IndexOf(":/", scheme, StringComparison.Ordinal);
        if (start < 0 || argument.AsSpan(start).IndexOfAny("@?,") < 0)
        {
            return argument;
        }

        int host = Math.Max(argument.LastIndexOf('@'), start), end = argument.IndexOfAny(['?', ','], host) is >= 0 and int options ? options : argument.Length;
        string hidden = $"{argument[scheme..start]}{(host > start ? "://***" : "")}{argument[host..end]}{(end < argument.Length ? "?***" : "")}";
        addresses[hidden] = argument[scheme..];
        return argument[..scheme] + hidden;
    }

    /// <summary>An option's value as it was typed.</summary>
    public string Reveal(string value) => addresses.GetValueOrDefault(value, value);
}
