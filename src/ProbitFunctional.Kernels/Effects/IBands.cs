namespace ProbitFunctional.Kernels;

/// <summary>A predicted mean with the ends of its interval.</summary>
internal readonly record struct Band(double Mean, double Lower, double Upper);

/// <summary>Gives the predicted means of rows in the user's units. Any number of threads may use it at once.</summary>
internal interface IBands
{
    /// <summary>One band for each of the tile's rows; null for a row whose mean the data did not determine.</summary>
    Band?[] At(Tile tile);
}
