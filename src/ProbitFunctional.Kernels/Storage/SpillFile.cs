using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace ProbitFunctional.Kernels;

/// <summary>
/// A temporary file that only this user can read, and that the system removes however the process ends. Any number
/// of threads may read and write it at once.
/// </summary>
internal sealed class SpillFile : IDisposable
{
    private readonly FileStream stream;
    private readonly SafeFileHandle handle;
    private long length;

    public SpillFile()
    {
        string path = Path.Combine(Path.GetTempPath(), $"probit-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
        }
        else
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        stream = Guard(() => new FileStream(path, options));
        handle = stream.SafeFileHandle;
        if (!OperatingSystem.IsWindows())
        {
            // The open handle keeps the contents until it closes.
            File.Delete(path);
        }
    }

    /// <summary>The bytes that one table or design may keep in memory: a third of what the runtime allows.</summary>
    public static long MemoryBudget => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3;

    /// <summary>Adds the values to the file, and returns their place in bytes.</summary>
    public long Append<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        long place = Interlocked.Add(ref length, bytes.Length) - bytes.Length;
        try
        {
            RandomAccess.Write(handle, bytes, place);
        }
        catch (IOException error)
        {
            throw Explain(error);
        }

        return place;
    }

    /// <summary>Fills <paramref name="values"/> from a place that <see cref="Append"/> returned.</summary>
    public void Read<T>(long place, Span<T> values)
        where T : unmanaged
    {
        Span<byte> rest = MemoryMarshal.AsBytes(values);
        while (!rest.IsEmpty)
        {
            int read = RandomAccess.Read(handle, rest, place);
            if (read == 0)
            {
                throw new EndOfStreamException("The temporary file that holds the rows is shorter than what was written to it.");
            }

            place += read;
            rest = rest[read..];
        }
    }

    public void Dispose() => stream.Dispose();

    private static FileStream Guard(Func<FileStream> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Explain(error);
        }
    }

    private static IOException Explain(Exception error) => new(
        $"The rows could not be written to a temporary file in {Path.GetTempPath()}: {error.Message} "
        + "Free some space there, or set TMPDIR (TMP on Windows) to another folder.",
        error);
}
