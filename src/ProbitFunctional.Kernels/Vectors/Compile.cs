using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>How the just-in-time compiler is to treat a method.</summary>
internal static class Compile
{
    /// <summary>A piece of a loop's body.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>A loop over a tile: optimised from its first call, since a short run ends before it would be promoted.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
