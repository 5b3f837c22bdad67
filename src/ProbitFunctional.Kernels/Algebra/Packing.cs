using System.Runtime.CompilerServices;

namespace ProbitFunctional.Kernels;

/// <summary>
/// How a symmetric matrix is stored when one of its blocks is diagonal, as a category's is. Every row has an entry for
/// each column outside the block; a row of the block ends with its own diagonal entry. With no block, that is a square array.
/// </summary>
/// <param name="Size">The number of rows.</param>
/// <param name="First">The block's first row.</param>
/// <param name="Count">The block's size.</param>
internal readonly record struct Packing(int Size, int First, int Count)
{
    public int Width => Count == 0 ? Size : Size - Count + 1;

    public int Length => Size * Width;

    public static Packing Square(int size) => new(size, size, 0);

    public bool IsInBlock(int column) => (uint)(column - First) < (uint)Count;

    /// <summary>Where a column's entry is in a row.</summary>
    [MethodImpl(Compile.Inline)]
    public int Place(int column) => column < First ? column : IsInBlock(column) ? Width - 1 : column - Count;

    /// <summary>The column outside the block that has this place.</summary>
    public int ColumnAt(int place) => place < First ? place : place + Count;

    public double[] ToSquare(double[] packed)
    {
        if (Count == 0 || packed.Length == 0)
        {
            return packed;
        }

        var square = new double[Size * Size];
        for (int j = 0; j < Size; j++)
        {
            square[(j * Size) + j] = packed[(j * Width) + Place(j)];
            for (int place = 0; place < Width - 1; place++)
            {
                square[(j * Size) + ColumnAt(place)] = square[(ColumnAt(place) * Size) + j] = packed[(j * Width) + place];
            }
        }

        return square;
    }
}
