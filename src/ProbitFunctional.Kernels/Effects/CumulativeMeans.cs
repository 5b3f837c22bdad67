namespace ProbitFunctional.Kernels;

/// <summary>
/// The probabilities of ordered levels. Predictor k is η less cutpoint k, so that F of it is P(level > k), and a level's
/// probability is the difference of two of those.
/// </summary>
internal sealed class CumulativeMeans(FamilyKernel family, int columns) : LevelMeans(family, columns)
{
    /// <summary>The first cutpoint is zero, and the others follow the coefficients.</summary>
    public override LinearPredictor[] Predictors { get; } = [new(0), .. Enumerable.Range(columns, family.Cutpoints).Select(cutpoint => new LinearPredictor(0, cutpoint))];

    public override MeanSlots Open() => new Differences(Family, Predictors.Length);

    private sealed class Differences(FamilyKernel family, int count) : MeanSlots(count)
    {
        private readonly double[][] above = Slots(count), below = Slots(count), densities = Slots(count), seconds = Slots(count);
        private readonly double[] result = new double[Tile.Capacity];
        private int padded;

        public override void Evaluate(int length, MeanParts parts)
        {
            padded = length;
            for (int k = 0; k < Eta.Length; k++)
            {
                family.Means(Eta[k].AsSpan(0, padded), above[k], densities[k], seconds[k]);
                if ((parts & MeanParts.Means) != 0)
                {
                    Negate(Eta[k], below[k]);
                    family.Means(below[k].AsSpan(0, padded), below[k], [], []);
                }
            }
        }

        /// <summary>The difference is taken in the tail in which both parts are small, so it keeps its digits.</summary>
        public override double[] Mean(int mean)
        {
            if (mean == 0 || mean == Eta.Length)
            {
                return mean == 0 ? below[0] : above[^1];
            }

            for (int i = 0; i < padded; i++)
            {
                result[i] = Eta[mean][i] > 0 ? below[mean][i] - below[mean - 1][i] : above[mean - 1][i] - above[mean][i];
            }

            return result;
        }

        public override double[]? Derivative(int mean, int k) => Signed(densities, mean, k);

        public override double[]? SecondDerivative(int mean, int k, int l) => k == l ? Signed(seconds, mean, k) : null;

        private double[]? Signed(double[][] values, int mean, int k) => k == mean - 1 ? values[k] : k == mean ? Negate(values[k], result) : null;

        private double[] Negate(double[] values, double[] negated)
        {
            for (int i = 0; i < padded; i++)
            {
                negated[i] = -values[i];
            }

            return negated;
        }
    }
}
