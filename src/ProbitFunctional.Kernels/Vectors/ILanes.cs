namespace ProbitFunctional.Kernels;

/// <summary>
/// A vector of doubles, so that each loop is written once for every width. A choice is one call, comparison
/// included, which the compiler turns into a masked instruction.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator -(T value);

    static abstract T operator &(T left, T right);

    static abstract T operator |(T left, T right);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract T operator <<(T value, int bits);

    /// <summary>Shifts each lane's bits.</summary>
    static abstract T operator >>>(T value, int bits);

    static abstract T Load(ref double start, int index);

    static abstract void Store(T value, ref double start, int index);

    /// <summary>a × b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    static abstract T Abs(T value);

    /// <summary>In each lane, left &lt; right ? then : otherwise.</summary>
    static abstract T IfLess(T left, T right, T then, T otherwise);

    /// <summary>In each lane, left == right ? then : otherwise.</summary>
    static abstract T IfEqual(T left, T right, T then, T otherwise);

    /// <summary>Writes each vector's sum, to four doubles in a row.</summary>
    static abstract void StoreSums(T a, T b, T c, T d, ref double sums);
}
