namespace ProbitFunctional.Data;

/// <summary>
/// A file that is replaced whole or not at all: it is written beside its target, and renamed. A link is followed, so
/// that the link stays. A device or a pipe, which cannot be replaced, is written in place.
/// </summary>
internal sealed class OutputFile
{
    private static readonly TimeSpan ReaderPatience = TimeSpan.FromSeconds(10);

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

    /// <summary>Whether writing would replace something.</summary>
    public bool HasContents => !isInPlace && new FileInfo(target) is { Exists: true, Length: > 0 };

    /// <summary>Checks, before the long work, that the path can be written. It leaves nothing behind.</summary>
    /// <exception cref="BadInputException">It cannot be written.</exception>
    public static OutputFile Prepare(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            // This stops at a device's name, since /dev/stdout leads on to whatever the shell opened.
            string target = FilePaths.Target(path, IsDevice);
            if (Directory.Exists(target) || System.IO.Path.EndsInDirectorySeparator(target))
            {
                throw new IOException("It is a folder.");
            }

            if (IsDevice(target))
            {
                return File.Exists(target) ? new OutputFile(path, target, isInPlace: true) : throw new IOException("There is no such device.");
            }

            if (!Directory.Exists(System.IO.Path.GetDirectoryName(target)))
            {
                throw new IOException("Its folder does not exist.");
            }

            if (FileIdentity.Of(target) is { IsRegular: false } || !CanSeek(target))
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

    /// <summary>Whether writing would change this file, under whatever name.</summary>
    public bool Changes(FileIdentity? file) => file is { IsRegular: true } && file.IsSameFile(FileIdentity.Of(target));

    /// <summary>Whether writing would change the file at a path, or make it. Where the system does not say, the paths decide.</summary>
    public bool Changes(string path) => FilePaths.Resolve(path) is { } found && (FileIdentity.Of(found) is { } file ? Changes(file) : !isInPlace && IsAt(found));

    /// <summary>Whether one would replace what the other wrote. Two may write to one device in turn.</summary>
    public bool Collides(OutputFile other) => !(isInPlace && other.isInPlace) && Changes(other.target);

    /// <summary>Writes the file. If anything throws, or the token is cancelled, an earlier file stays whole.</summary>
    public void Write(Action<Stream> write, CancellationToken cancellation = default)
    {
        try
        {
            if (isInPlace)
            {
                Append(write, cancellation);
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

    private void Append(Action<Stream> write, CancellationToken cancellation)
    {
        using FileStream device = FileIdentity.Of(target) is { IsPipe: true } ? AwaitReader(cancellation) : OpenInPlace();
        if (device.CanSeek)
        {
            device.Seek(0, SeekOrigin.End);
        }

        write(device);
    }

    private FileStream OpenInPlace() => new(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

    // Opening a pipe waits for its reader, who may never come.
    private FileStream AwaitReader(CancellationToken cancellation)
    {
        Task<FileStream> opening = Task.Factory.StartNew(OpenInPlace, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([opening], 200, CancellationToken.None) == 0 || Task.WaitAny([opening, Task.Delay(ReaderPatience, cancellation)], CancellationToken.None) == 0)
        {
            return opening.GetAwaiter().GetResult();
        }

        // Standing in for the reader ends the wait.
        using (new FileStream(target, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0))
        {
            opening.GetAwaiter().GetResult().Dispose();
        }

        cancellation.ThrowIfCancellationRequested();
        throw new IOException("It is a named pipe, and nothing reads from it.");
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
                    FileIdentity.Of(target)?.PassOwnerTo(stream.SafeFileHandle);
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

    // A file that is not there yet has no identity, but its folder has.
    private bool IsAt(string path)
    {
        string other = System.IO.Path.GetFullPath(path);
        return target == other || (System.IO.Path.GetFileName(target) == System.IO.Path.GetFileName(other)
            && FileIdentity.Of(System.IO.Path.GetDirectoryName(target)!)?.IsSameFile(FileIdentity.Of(System.IO.Path.GetDirectoryName(other) ?? "")) == true);
    }

    private static bool IsDevice(string path) => OperatingSystem.IsWindows()
        ? path.StartsWith(@"\\.\", StringComparison.Ordinal)
        : System.IO.Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/dev/pts" or "/proc/self/fd";

    // It fails on a read-only file or a bad name. A pipe must not come here: its reader would take the closing for the end.
    private static bool CanSeek(string path)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
            return stream.CanSeek;
        }
        catch (FileNotFoundException)
        {
            return true;
        }
    }

    private static string TemporaryBeside(string target) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(target)!, $".probit-{System.IO.Path.GetRandomFileName()}");
}
