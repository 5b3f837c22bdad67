namespace ProbitFunctional.Kernels;

/// <summary>Sums over some rows, each counted by its trials or observations.</summary>
internal readonly record struct FittedSums(double Fitted, double Observed, double SquaredResiduals, double Units);

/// <summary>The fitted means beside the observed ones. Each result has an entry for each of a row's means.</summary>
internal static class FittedMeans
{
    /// <summary>Every row's mean, and the trials or observations that it is the mean of. It is for a subsample.</summary>
    public static List<(double Fitted, double Units)>[] Each(Design design, double[] stored) => design.Sum(new EachPass(stored));

    /// <summary>The sums of the rows up to each of the limits on their mean, and last of those above all.</summary>
    public static FittedSums[][] Group(Design design, double[] stored, double[][] limits) => design.Sum(new GroupPass(stored, limits));

    private abstract record MeansPass<TSum>(double[] Stored) : Pass<TSum>
    {
        public override void Add(Design design, Tile tile, TSum sum)
        {
            MeanFunction function = MeanFunction.Of(design);
            bool hasTrials = design.Layout.Extras.HasFlag(RowExtras.Trials), hasLevels = function.Levels.Count > 0;
            foreach ((int mean, double[] fitted) in function.Average(tile, [Stored]).Index())
            {
                for (int i = 0; i < tile.Rows; i++)
                {
                    double trials = hasTrials ? tile.Response[i] + tile.Precomputed[i] : 1;
                    double observed = hasLevels ? (tile.Response[i] == mean ? 1 : 0) : trials > 0 ? tile.Response[i] / trials : 0;
                    Add(sum, mean, fitted[i], observed, tile.Weights.IsEmpty ? trials : tile.Weights[i] * trials);
                }
            }
        }

        protected abstract void Add(TSum sum, int mean, double fitted, double observed, double units);
    }

    private sealed record EachPass(double[] Stored) : MeansPass<List<(double, double)>[]>(Stored)
    {
        public override List<(double, double)>[] Create(Design design) => [.. Enumerable.Range(0, MeanFunction.Of(design).Count).Select(_ => new List<(double, double)>())];

        public override void Merge(Design design, List<(double, double)>[] sum, List<(double, double)>[] more)
        {
            for (int mean = 0; mean < sum.Length; mean++)
            {
                sum[mean].AddRange(more[mean]);
            }
        }

        protected override void Add(List<(double, double)>[] sum, int mean, double fitted, double observed, double units) => sum[mean].Add((fitted, units));
    }

    private sealed record GroupPass(double[] Stored, double[][] Limits) : MeansPass<FittedSums[][]>(Stored)
    {
        public override FittedSums[][] Create(Design design) => Array.ConvertAll(Limits, limits => new FittedSums[limits.Length + 1]);

        public override void Merge(Design design, FittedSums[][] sum, FittedSums[][] more)
        {
            for (int mean = 0; mean < sum.Length; mean++)
            {
                sum[mean] = [.. sum[mean].Zip(more[mean], Plus)];
            }
        }

        protected override void Add(FittedSums[][] sum, int mean, double fitted, double observed, double units)
        {
            int place = Array.BinarySearch(Limits[mean], fitted);
            ref FittedSums own = ref sum[mean][place < 0 ? ~place : place];
            own = Plus(own, new(units * fitted, units * observed, units * (observed - fitted) * (observed - fitted), units));
        }

        private static FittedSums Plus(FittedSums a, FittedSums b) =>
            new(a.Fitted + b.Fitted, a.Observed + b.Observed, a.SquaredResiduals + b.SquaredResiduals, a.Units + b.Units);
    }
}
