namespace ProbitFunctional.Data;

/// <summary>
/// A file that is replaced whole or not at all: it is written beside its target, and renamed. A link is followed, so
/// that the link stays. A device or a pipe, which cannot be replaced, is written in place.
/// </summary>
internal sealed class OutputFile
{
    private readonly string target;
    private readonly bool isInPlace;

    private OutputFile(string path, string target, bool isInPlace)
    {
        Path = path;
        this.target = target;
        this.isInPlace = isInPlace;
    }

    /// <summary>The path as the user gave it.</summary>
    public string Path { get; }

    /// <summary>Checks, before the long work, that the path can be written. It leaves nothing behind.</summary>
    /// <exception cref="BadInputException">It cannot be written.</exception>
    public static OutputFile Prepare(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            string full = System.IO.Path.GetFullPath(path);
            if (Directory.Exists(full) || System.IO.Path.EndsInDirectorySeparator(full))
            {
                throw new IOException("It is a folder.");
            }

            string target = FollowLinks(full);
            if (IsDevice(target))
            {
                return File.Exists(target) ? new OutputFile(path, target, isInPlace: true) : throw new IOException("There is no such device.");
            }

            if (!Directory.Exists(System.IO.Path.GetDirectoryName(target)))
            {
                throw new IOException("Its folder does not exist.");
            }

            if (IsPipe(target))
            {
                return new OutputFile(path, target, isInPlace: true);
            }

            new FileStream(TemporaryBeside(target), FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose).Dispose();
            return new OutputFile(path, target, isInPlace: false);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"\"{SafeText.Terminal(path)}\" cannot be written. {Reason(error)} Choose another path.", error);
        }
    }

    /// <summary>The system's reason as a sentence, without the path that it adds, which may be that of a temporary file.</summary>
    public static string Reason(Exception error) =>
        error is UnauthorizedAccessException ? "Permission is denied." : $"{SafeText.Terminal(error.Message.Split(" : '")[0]).TrimEnd('.')}.";

    /// <summary>Whether both would replace the same file.</summary>
    public bool IsSameAs(string path) => !isInPlace && target == FollowLinks(System.IO.Path.GetFullPath(path));

    /// <summary>Writes the file. If anything throws, or the token is cancelled, an earlier file stays whole.</summary>
    public void Write(Action<Stream> write, CancellationToken cancellation = default)
    {
        try
        {
            if (isInPlace)
            {
                Append(write);
            }
            else
            {
                Replace(write, cancellation);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"\"{SafeText.Terminal(Path)}\" could not be written{(isInPlace ? "" : ", and is as it was")}. {Reason(error)}", error);
        }
    }

    private void Append(Action<Stream> write)
    {
        using var device = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (device.CanSeek)
        {
            device.Seek(0, SeekOrigin.End);
        }

        write(device);
    }

    private void Replace(Action<Stream> write, CancellationToken cancellation)
    {
        string temporary = TemporaryBeside(target);
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            cancellation.ThrowIfCancellationRequested();
            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    // This stops at a device's name, since /dev/stdout leads on to whatever the shell opened.
    private static string FollowLinks(string path)
    {
        // Linux gives up at the same depth.
        for (int depth = 0; depth < 40; depth++)
        {
            if (IsDevice(path) || new FileInfo(path).LinkTarget is not { } next)
            {
                return path;
            }

            path = System.IO.Path.GetFullPath(next, System.IO.Path.GetDirectoryName(path)!);
        }

        throw new IOException("Its links form a loop.");
    }

    private static bool IsDevice(string path) => OperatingSystem.IsWindows()
        ? path.StartsWith(@"\\.\", StringComparison.Ordinal)
        : System.IO.Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/dev/pts" or "/proc/self/fd";

    // Opening for both reading and writing does not wait for a pipe's other end. It fails on a read-only file or a bad name.
    private static bool IsPipe(string path)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
            return !stream.CanSeek;
        }
        catch (FileNotFoundException)
        {
            return false;
        }
    }

    private static string TemporaryBeside(string target) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(target)!, $".probit-{System.IO.Path.GetRandomFileName()}");
}
