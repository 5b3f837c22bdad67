namespace ProbitFunctional.Kernels;

/// <summary>A probability for each level of the response. An interval for one is made on the scale of its log odds.</summary>
internal abstract class LevelMeans(FamilyKernel family, int columns) : MeanFunction(family, columns)
{
    public override double[] Own(double[] reported) => Family.Parameters(Columns).Own(reported);

    public override double Link(double mean) => Math.Log(mean / (1 - mean));

    public override (double Mean, double Derivative) Inverse(double link) => (1 / (1 + Math.Exp(-link)), 1 / (2 + (2 * Math.Cosh(link))));
}
