using Microsoft.Win32.SafeHandles;
using ProbitFunctional.Data;

namespace ProbitFunctional.Cli.Streams;

/// <summary>Where results go. Once the reader of a pipe has gone, it drops what it is given, and says so to those who ask.</summary>
internal sealed class StandardOutput(Stream stream, FileStream? pipe = null)
{
    /// <summary>EPIPE, on Linux, macOS and the BSDs.</summary>
    private const int BrokenPipe = 32;

    public bool IsClosed { get; private set; }

    public static StandardOutput OfProcess()
    {
        FileStream? file = Console.IsOutputRedirected && !OperatingSystem.IsWindows()
            ? new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0)
            : null;
        return new(Console.OpenStandardOutput(), file is { CanSeek: false } ? file : null);
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            ReadOnlySpan<byte> rest = bytes.IsEmpty || IsClosed ? [] : bytes[Probe(bytes[0])..];
            if (!IsClosed)
            {
                stream.Write(rest);
                stream.Flush();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"The result could not be written to standard output. {OutputFile.Reason(error)}", error);
        }
    }

    // The console's stream hides a closed pipe, and a file's stream cannot wait for a full one that does not block.
    // So one byte goes by the file's stream, to find out, and the rest by the console's.
    private int Probe(byte first)
    {
        try
        {
            pipe?.WriteByte(first);
            return pipe is null ? 0 : 1;
        }
        catch (IOException error)
        {
            IsClosed = error.HResult == BrokenPipe;
            return 0;
        }
    }
}
