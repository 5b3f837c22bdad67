using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>A link for a mean that is no probability.</summary>
internal interface IMeanLink : IInverseLink
{
    static abstract string Name { get; }

    /// <summary>The power of the mean that is linear: 0 stands for the logarithm.</summary>
    static abstract int Power { get; }

    /// <summary>Returns log μ, which is NaN unless μ &gt; 0, and gives its two derivatives by η.</summary>
    static abstract T LogMean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>;
}

/// <summary>μ = exp(η).</summary>
internal readonly struct LogLink : IMeanLink
{
    public static string Name => "log";

    public static int Power => 0;

    [MethodImpl(Compile.Inline)]
    public static T Mean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T> => derivative = second = Elementary<T>.Exp(eta, out _);

    [MethodImpl(Compile.Inline)]
    public static T LogMean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        (derivative, second) = (1.0, 0.0);
        return eta;
    }
}

/// <summary>μ = η.</summary>
internal readonly struct IdentityLink : IMeanLink
{
    public static string Name => "identity";

    public static int Power => 1;

    [MethodImpl(Compile.Inline)]
    public static T Mean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        (derivative, second) = (1.0, 0.0);
        return eta;
    }

    [MethodImpl(Compile.Inline)]
    public static T LogMean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        derivative = 1.0 / eta;
        second = -derivative * derivative;
        return T.IfLess(1e-300, eta, Elementary<T>.Log(eta, eta - 1.0), double.NaN);
    }
}

/// <summary>μ = 1 / η.</summary>
internal readonly struct InverseLink : IMeanLink
{
    public static string Name => "inverse";

    public static int Power => -1;

    [MethodImpl(Compile.Inline)]
    public static T Mean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        T mean = 1.0 / eta;
        derivative = -mean * mean;
        second = derivative * mean * -2.0;
        return mean;
    }

    [MethodImpl(Compile.Inline)]
    public static T LogMean<T>(T eta, out T derivative, out T second)
        where T : struct, ILanes<T>
    {
        T log = IdentityLink.LogMean(eta, out derivative, out second);
        (derivative, second) = (-derivative, -second);
        return -log;
    }
}
