using System.Buffers;
using System.IO.Hashing;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Distributed;

/// <summary>One part as a worker read it, with what tells whether the file has changed since.</summary>
internal sealed class ParsedPart
{
    private const int CheckMilliseconds = 100;

    private readonly string path;
    private readonly string name;
    private readonly (long Length, DateTime Written) stamp;
    private readonly Table? table;
    private readonly BadInputException? fault;
    private long lastCheck;

    public ParsedPart(Root root, Listing listing, ReadOptions options, Site site)
    {
        site.Progress(0, 0);
        (path, name) = (root.Locate(listing.Parts[site.Part].Path), listing.NameOf(site.Part));
        stamp = StampOf(path);
        using FileStream file = stamp.Length == listing.Lengths[site.Part] ? root.Open(path, name) : throw Changed();
        Digest = DigestOf(file, site);
        Markers = options.Missing is { } markers ? new(markers) : null;
        options = options with { CancellationToken = site.Cancellation, Progress = new Reporter(site) };
        try
        {
            table = DataFiles.Read(file, name, new(options, new(site.Chunks, ChunkStore.IsOnDisk(options.Storage)), Markers) { IsPart = listing.IsFolder });
        }
        catch (BadInputException error)
        {
            // If this is a second reading, the cause is a change, which only the digest shows.
            fault = error;
        }

        RequireUnchanged();
        site.Progress(table?.RowCount ?? 0, 1);
    }

    /// <summary>A hash of the bytes. Times of writing differ between machines that each have a copy.</summary>
    public ulong Digest { get; }

    /// <summary>Which of the user's markers the part has.</summary>
    public MissingMarkers? Markers { get; }

    public Table Table => table ?? throw fault!;

    public BadInputException Changed() => new($"{name} changed during the run, or differs between the workers. Let its writer finish, and run again.");

    /// <summary>It looks at the file no more than ten times a second.</summary>
    public void RequireUnchanged()
    {
        long now = Environment.TickCount64;
        if (now - lastCheck >= CheckMilliseconds)
        {
            lastCheck = StampOf(path) == stamp ? now : throw Changed();
        }
    }

    private static (long Length, DateTime Written) StampOf(string path)
    {
        var file = new FileInfo(FilePaths.Real(path) ?? path);
        return file.Exists ? (file.Length, file.LastWriteTimeUtc) : (-1, default);
    }

    private static ulong DigestOf(FileStream file, Site site)
    {
        var hash = new XxHash3();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(1 << 18);
        for (long place = 0; RandomAccess.Read(file.SafeFileHandle, buffer, place) is > 0 and int read; place += read)
        {
            site.Cancellation.ThrowIfCancellationRequested();
            site.Progress(0, 0);
            hash.Append(buffer.AsSpan(0, read));
        }

        ArrayPool<byte>.Shared.Return(buffer);
        return hash.GetCurrentHashAsUInt64();
    }

    private sealed class Reporter(Site site) : IProgress<ReadProgress>
    {
        public void Report(ReadProgress value) => site.Progress(value.Rows, Math.Min(value.Fraction ?? 0, 0.99));
    }
}
