using System.Runtime.InteropServices;

namespace ProbitFunctional.Kernels;

/// <summary>Uncleared managed memory that starts on a cache line, so that no vector load straddles two.</summary>
internal static unsafe partial class AlignedMemory
{
    private const int Line = 64;
    private const int HugePage = 2 << 20;

    // MADV_HUGEPAGE in madvise(2).
    private const int UseHugePages = 14;

    /// <summary>Memory that is not pinned may lose its alignment in a collection, which costs only speed.</summary>
    public static Memory<double> Allocate(int length, bool pinned)
    {
        double[] array = GC.AllocateUninitializedArray<double>(length + (Line / sizeof(double)), pinned);
        fixed (double* start = array)
        {
            if (pinned && OperatingSystem.IsLinux())
            {
                AskForHugePages((nuint)start, (nuint)(start + length));
            }

            return array.AsMemory((int)(-(nint)start & (Line - 1)) / sizeof(double), length);
        }
    }

    /// <summary>Faulting in 4 KiB pages one by one costs more than copying the design. A refusal changes nothing.</summary>
    private static void AskForHugePages(nuint start, nuint end)
    {
        nuint first = (start + HugePage - 1) / HugePage * HugePage;
        nuint last = end / HugePage * HugePage;
        if (last > first)
        {
            _ = Advise(first, last - first, UseHugePages);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);
}
