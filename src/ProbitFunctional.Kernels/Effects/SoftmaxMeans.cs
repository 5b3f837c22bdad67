namespace ProbitFunctional.Kernels;

/// <summary>The probabilities of levels in no order: μₘ ∝ exp(ηₘ), where the first level's η is zero and level k + 1 has predictor k.</summary>
internal sealed class SoftmaxMeans(FamilyKernel family, int columns) : LevelMeans(family, columns)
{
    public override LinearPredictor[] Predictors { get; } = [.. Enumerable.Range(0, family.Blocks).Select(block => new LinearPredictor(block * columns))];

    public override MeanSlots Open() => new Shares(Predictors.Length);

    private sealed class Shares(int count) : MeanSlots(count)
    {
        private readonly double[][] shares = Slots(count + 1);
        private readonly double[] result = new double[Tile.Capacity];
        private int padded;

        /// <summary>The largest η is taken off first, so that nothing overflows.</summary>
        public override void Evaluate(int length, MeanParts parts)
        {
            padded = length;
            Array.Clear(shares[0]);
            foreach (double[] eta in Eta)
            {
                for (int i = 0; i < padded; i++)
                {
                    shares[0][i] = Math.Min(shares[0][i], -eta[i]);
                }
            }

            Array.Clear(result);
            for (int level = Eta.Length; level >= 0; level--)
            {
                if (level > 0)
                {
                    shares[0].CopyTo(shares[level], 0);
                    Slot.AddScaled(1, Eta[level - 1], shares[level], padded);
                }

                VectorMeans<LogLink>.Write(shares[level].AsSpan(0, padded), shares[level], [], []);
                Slot.AddScaled(1, shares[level], result, padded);
            }

            for (int i = 0; i < padded; i++)
            {
                result[i] = 1 / result[i];
            }

            foreach (double[] share in shares)
            {
                Slot.Multiply(share, result, share, padded);
            }
        }

        public override double[] Mean(int mean) => shares[mean];

        /// <summary>μₘ (δₘₖ − μₖ).</summary>
        public override double[] Derivative(int mean, int k)
        {
            (double[] own, double[] first, double same) = (shares[mean], shares[k + 1], mean == k + 1 ? 1 : 0);
            for (int i = 0; i < padded; i++)
            {
                result[i] = own[i] * (same - first[i]);
            }

            return result;
        }

        /// <summary>μₘ ((δₘₖ − μₖ) (δₘₗ − μₗ) − μₖ (δₖₗ − μₗ)).</summary>
        public override double[] SecondDerivative(int mean, int k, int l)
        {
            (double[] own, double[] first, double[] second) = (shares[mean], shares[k + 1], shares[l + 1]);
            (double mk, double ml, double kl) = (mean == k + 1 ? 1 : 0, mean == l + 1 ? 1 : 0, k == l ? 1 : 0);
            for (int i = 0; i < padded; i++)
            {
                result[i] = own[i] * (((mk - first[i]) * (ml - second[i])) - (first[i] * (kl - second[i])));
            }

            return result;
        }
    }
}
