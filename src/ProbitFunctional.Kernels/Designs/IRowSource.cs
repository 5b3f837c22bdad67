namespace ProbitFunctional.Kernels;

/// <summary>Where a design's rows come from: arrays, or a table read through a formula.</summary>
internal interface IRowSource
{
    /// <summary>What each row holds.</summary>
    RowLayout Layout { get; }

    /// <summary>The number of rows in each block. A block may be empty; some thousands of rows is a good size.</summary>
    IReadOnlyList<int> BlockRows { get; }

    /// <summary>A source for each part, if the rows lie on other machines. No block is then opened here.</summary>
    Partitioned? Parts => null;

    /// <summary>Starts to read one block. Several threads call this at once, each for another block.</summary>
    IRowBlock Open(int block);
}

/// <summary>One open block of an <see cref="IRowSource"/>, used by one thread.</summary>
internal interface IRowBlock : IDisposable
{
    /// <summary>
    /// Writes <see cref="Tile.Rows"/> rows, from this block's row <paramref name="firstRow"/> on, into every column of
    /// the tile that the layout has. The source checks the values: all are finite, the response is in the family's
    /// range, and weights and trials are above zero. Of the errors that blocks throw, the first block's is reported.
    /// </summary>
    void Fill(int firstRow, Tile tile);
}
