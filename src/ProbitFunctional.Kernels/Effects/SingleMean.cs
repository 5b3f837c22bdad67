namespace ProbitFunctional.Kernels;

/// <summary>One linear predictor, and its inverse link.</summary>
internal sealed class SingleMean(FamilyKernel family, int columns) : MeanFunction(family, columns)
{
    public override LinearPredictor[] Predictors { get; } = [new(0)];

    public override double[] Own(double[] reported) => reported.Length == Columns ? reported : reported[..Columns];

    public override MeanSlots Open() => new OneMean(Family);

    public override double Link(double mean) => Family.Link(mean);

    public override (double Mean, double Derivative) Inverse(double link)
    {
        Span<double> mean = [0], derivative = [0];
        Family.Means([link], mean, derivative, []);
        return (mean[0], derivative[0]);
    }

    private sealed class OneMean(FamilyKernel family) : MeanSlots(1)
    {
        private readonly double[][] values = Slots(3);

        public override void Evaluate(int padded, MeanParts parts)
        {
            Span<double> Wanted(int order) => ((int)parts & (1 << order)) == 0 ? [] : values[order];
            family.Means(Eta[0].AsSpan(0, padded), Wanted(0), Wanted(1), Wanted(2));
        }

        public override double[] Mean(int mean) => values[0];

        public override double[] Derivative(int mean, int k) => values[1];

        public override double[] SecondDerivative(int mean, int k, int l) => values[2];
    }
}
