using ProbitFunctional.Data;

namespace ProbitFunctional;

public sealed partial class Table
{
    /// <summary>As <see cref="Read(Stream, ReadOptions, string)"/>, by the stream's asynchronous methods alone.</summary>
    /// <param name="stream">The text, which may be compressed with gzip. It need not be seekable.</param>
    /// <param name="options">What is known of the format, and which columns to read.</param>
    /// <param name="name">What messages call the data.</param>
    /// <param name="cancellationToken">Cancels the task, as the token of the options does too.</param>
    /// <exception cref="BadInputException">The text is broken or ambiguous.</exception>
    public static Task<Table> ReadAsync(Stream stream, ReadOptions? options = null, string? name = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ReadOptions given = options ?? new();
        return Background.UseStream(
            stream, (blocking, token) => Read(blocking, given with { CancellationToken = token }, name), cancellationToken, given.CancellationToken);
    }
}
