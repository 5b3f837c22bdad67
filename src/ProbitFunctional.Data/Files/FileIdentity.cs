using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ProbitFunctional.Data;

/// <summary>
/// What the system knows a file by, whatever its path: through links, hard links, and names in other letter case. .NET
/// does not tell, so each system is asked in its own way.
/// </summary>
internal sealed record FileIdentity(ulong Device, ulong Number, int Mode, uint Owner, uint Group)
{
    private const int TypeBits = 0xF000, RegularFile = 0x8000, NamedPipe = 0x1000;

    public bool IsRegular => (Mode & TypeBits) == RegularFile;

    public bool IsPipe => (Mode & TypeBits) == NamedPipe;

    /// <summary>The file that a path leads to; null if there is none, or the system does not say. On Unix it is not opened.</summary>
    public static FileIdentity? Of(string path) => path.Length == 0 || path.Contains('\0') ? null : Ask(path);

    /// <summary>What standard input reads from, if the system says.</summary>
    public static FileIdentity? OfStandardInput() => Ask(null);

    public bool IsSameFile(FileIdentity? other) => other is not null && (Device, Number) == (other.Device, other.Number);

    /// <summary>Gives an open file this one's owner and group, as far as the process may.</summary>
    public void PassOwnerTo(SafeFileHandle file)
    {
        if (!OperatingSystem.IsWindows() && Native.fchown((int)file.DangerousGetHandle(), Owner, Group) != 0)
        {
            _ = Native.fchown((int)file.DangerousGetHandle(), uint.MaxValue, Group);
        }
    }

    private static FileIdentity? Ask(string? path)
    {
        var answer = new byte[256];
        byte[] name = Encoding.UTF8.GetBytes($"{path}\0");
        try
        {
            return OperatingSystem.IsLinux() ? OnLinux(path is null, name, answer)
                : OperatingSystem.IsMacOS() ? OnMac(path is null, name, answer)
                : OperatingSystem.IsWindows() ? OnWindows(path, answer)
                : null;
        }
        catch (Exception error) when (error is EntryPointNotFoundException or DllNotFoundException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    // The offsets are those of struct statx, which is the same on every processor.
    private static FileIdentity? OnLinux(bool isInput, byte[] path, byte[] answer)
    {
        const int CurrentFolder = -100, EmptyPath = 0x1000, BasicStats = 0x7FF;
        return Native.statx(isInput ? 0 : CurrentFolder, path, isInput ? EmptyPath : 0, BasicStats, answer) != 0 ? null : new(
            BitConverter.ToUInt64(answer, 136), BitConverter.ToUInt64(answer, 32), BitConverter.ToUInt16(answer, 28), BitConverter.ToUInt32(answer, 20), BitConverter.ToUInt32(answer, 24));
    }

    // The offsets are those of struct stat with 64-bit inodes, which on Intel has entry points of its own.
    private static FileIdentity? OnMac(bool isInput, byte[] path, byte[] answer)
    {
        int failure = RuntimeInformation.ProcessArchitecture == Architecture.X64
            ? isInput ? Native.fstat64(0, answer) : Native.stat64(path, answer)
            : isInput ? Native.fstat(0, answer) : Native.stat(path, answer);
        return failure != 0 ? null : new(
            BitConverter.ToUInt32(answer, 0), BitConverter.ToUInt64(answer, 8), BitConverter.ToUInt16(answer, 4), BitConverter.ToUInt32(answer, 16), BitConverter.ToUInt32(answer, 20));
    }

    // The offsets are those of BY_HANDLE_FILE_INFORMATION. Opening a device or a pipe would use up its connection.
    private static FileIdentity? OnWindows(string? path, byte[] answer)
    {
        const int StandardInput = -10;
        using SafeFileHandle? file = path is null ? new SafeFileHandle(Native.GetStdHandle(StandardInput), ownsHandle: false)
            : Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal) ? null
            : File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        return file is not null && Native.GetFileInformationByHandle(file, answer) != 0 && BitConverter.ToUInt64(answer, 44) is not 0 and var number
            ? new(BitConverter.ToUInt32(answer, 28), number, RegularFile, 0, 0)
            : null;
    }

    private static class Native
    {
        [DllImport("libc")]
        public static extern int statx(int folder, byte[] path, int flags, uint mask, [Out] byte[] answer);

        [DllImport("libc")]
        public static extern int stat(byte[] path, [Out] byte[] answer);

        [DllImport("libc")]
        public static extern int fstat(int file, [Out] byte[] answer);

        [DllImport("libc", EntryPoint = "stat$INODE64")]
        public static extern int stat64(byte[] path, [Out] byte[] answer);

        [DllImport("libc", EntryPoint = "fstat$INODE64")]
        public static extern int fstat64(int file, [Out] byte[] answer);

        [DllImport("libc")]
        public static extern int fchown(int file, uint owner, uint group);

        [DllImport("kernel32.dll")]
        public static extern nint GetStdHandle(int which);

        [DllImport("kernel32.dll")]
        public static extern int GetFileInformationByHandle(SafeFileHandle file, [Out] byte[] answer);
    }
}
