namespace ProbitFunctional.Kernels;

/// <summary>
/// A distribution, a link and a coding of the response. It is called once a tile.
/// </summary>
/// <remarks>
/// A row's likelihood depends on its <em>predictors</em>: first <see cref="Blocks"/> linear ones, each with its own block
/// of coefficients, then the <em>extras</em>, which are parameters that all rows share. The kernels' parameters are in
/// the same order. The defaults describe one linear predictor and no extras.
/// </remarks>
internal abstract record FamilyKernel
{
    private static readonly (int, int)[] OnePair = [(0, 0)];

    /// <summary>As the command, JSON and saved models spell it.</summary>
    public abstract string Name { get; }

    /// <summary>As a heading spells it, before "model".</summary>
    public abstract string Title { get; }

    /// <summary>The link, where the name leaves it open.</summary>
    public virtual string? LinkName => null;

    /// <summary>The title, with what else sets the family apart.</summary>
    public string Description => (LinkName, IsQuasi) switch
    {
        (null, false) => Title,
        (null, true) => $"{Title} (quasi-likelihood)",
        _ => $"{Title} ({LinkName} link{(IsQuasi ? ", quasi-likelihood" : "")})",
    };

    /// <summary>What the mean is called.</summary>
    public virtual string MeanName => "mean";

    /// <summary>What exp(coefficient) is called, if it has a meaning.</summary>
    public virtual string? RatioName => null;

    /// <summary>Only the mean and the shape of the variance are modelled, and the response need not be whole.</summary>
    public bool IsQuasi { get; init; }

    /// <summary>Whether it runs a user's code, and so cannot leave the process.</summary>
    public virtual bool IsUsers => false;

    /// <summary>The response's levels, where it has several with a probability each. Rows hold a level's index.</summary>
    public virtual IReadOnlyList<string> Levels => [];

    public virtual int Blocks => 1;

    /// <summary>The extras that move with the linear predictor. They come first.</summary>
    public virtual int Cutpoints => 0;

    /// <summary>The extras whose expected information with every other parameter is zero.</summary>
    public virtual int Shapes => 0;

    public int Extras => Cutpoints + Shapes;

    public int Predictors => Blocks + Extras;

    /// <summary>The pairs of predictors whose weight may not be zero, each with the lesser first.</summary>
    public virtual (int First, int Second)[] Pairs => OnePair;

    /// <summary>The slots that <see cref="Terms"/> may use as it likes.</summary>
    public virtual int SpareSlots => 2;

    /// <summary>The least value of a shape. The likelihood may be highest there.</summary>
    public virtual double ShapeFloor => double.NegativeInfinity;

    /// <summary>Whether the observed information is the expected one.</summary>
    public virtual bool IsCanonical => false;

    /// <summary>Whether the log-likelihood is known to be concave, so that it has one maximum at most.</summary>
    public virtual bool IsLogConcave => true;

    /// <summary>Whether it has one predictor and a bound on the third derivative by it, as the scalable sampler needs.</summary>
    public virtual bool HasThirdDerivativeBound => false;

    public virtual bool HasTrials => false;

    public virtual bool TakesOffset => true;

    /// <summary>Whether a response of zero is certain as η falls to −∞, so that a row with no exposure and no events tells nothing.</summary>
    public bool VanishesWithExposure => this is not Categorical && Link(0) == double.NegativeInfinity && Problem(0, 1) is null && Problem(-1, 1) is not null;

    /// <summary>Whether the variance has a factor that is estimated after the fit. Passes take it to be 1.</summary>
    public virtual bool HasDispersion => IsQuasi;

    /// <summary>Whether <see cref="LogLikelihood"/> is the true one, and not a quasi-likelihood.</summary>
    public virtual bool HasLikelihood => !IsQuasi;

    /// <summary>Whether the response is a count whose variance the mean settles: binomial with trials, or else Poisson.</summary>
    public virtual bool HasCountVariance => false;

    /// <summary>Whether the response is a count or a level, so that its likelihood is a probability.</summary>
    public virtual bool IsDiscrete => !IsQuasi;

    /// <summary>The most conditions that a row puts on a separating direction. Zero if it cannot tell, or there is none.</summary>
    public virtual int Conditions => 0;

    /// <summary>The information that <see cref="LargestWeightRatio"/> speaks of.</summary>
    public virtual InformationKind RatioInformation => InformationKind.Expected;

    /// <summary>Null if the response is in the support, and otherwise what is needed, to follow "but".</summary>
    public abstract string? Problem(double response, double trials);

    /// <summary>Null if the rows can be fitted, and otherwise what the response is in every row.</summary>
    public virtual string? Degeneracy(Totals totals) => null;

    /// <summary>Writes <see cref="Tile.Precomputed"/>, which holds the trials until then if there are any.</summary>
    public virtual void Prepare(Tile tile) => tile.Precomputed.Clear();

    /// <summary>Adds the family's own totals of a stored tile.</summary>
    public virtual void Summarise(Tile tile, Span<double> frequencies, Totals totals)
    {
    }

    public FamilyKernel AsQuasi() => this with { IsQuasi = true };

    /// <summary>The family for rows with these totals.</summary>
    public virtual FamilyKernel For(Totals totals) => this;

    /// <summary>The same distribution with its dispersion as a last parameter, for a posterior; null if it has no density.</summary>
    public virtual FamilyKernel? WithDispersion() => null;

    /// <summary>Each predictor's value where a fit starts, for a model with an intercept.</summary>
    public abstract double[] Start(Totals totals);

    /// <summary>The expected weight at η = 0 of a row with one trial; NaN if it is not the same for all such rows, or not known.</summary>
    public virtual double WeightAtZero => double.NaN;

    /// <summary>Other values of the extras to climb from, where the likelihood is not concave.</summary>
    public virtual double[][] OtherExtras(Totals totals) => [];

    /// <summary>The greatest value of a pass for an intercept alone and no offset; NaN if it has no closed form.</summary>
    public virtual double NullValue(Totals totals) => double.NaN;

    /// <summary>A change of the linear predictor that is large: 1, unless it has the response's units.</summary>
    public virtual double PredictorUnit(Totals totals) => 1;

    /// <summary>The dispersion at which the response's standard deviation is as large as the response.</summary>
    public virtual double DispersionUnit(Totals totals) => 1;

    /// <summary>The log-likelihood that a pass's value stands for, and its derivative by that value.</summary>
    public virtual (double Value, double Derivative) LogLikelihood(double pass, Totals totals) => (pass + totals.Constant, 1);

    /// <summary>
    /// Writes the rows' terms, without frequencies: the log-likelihood, less a constant of the data; the scores; and the
    /// weights of the information asked for. Outside the parameters' domain the log-likelihood is −∞.
    /// </summary>
    /// <param name="tile">The rows.</param>
    /// <param name="eta">A slot for each block, offset included.</param>
    /// <param name="extras">The extras.</param>
    /// <param name="kind">The weights to write.</param>
    /// <param name="terms">Where to write.</param>
    public abstract void Terms(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, RowTerms terms);

    /// <summary>The tile's log-likelihood, where only the scores and the weights of <see cref="RowTerms.Of"/> are wanted for each row.</summary>
    public virtual double SumWithDerivatives(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, InformationKind kind, Span<double> space) =>
        Slot.Sum(RowTerms.Of(this, tile, eta, extras, kind, space).LogLikelihood, tile.Padded);

    /// <summary>The tile's log-likelihood alone, with frequencies. It may write to η, and to <see cref="RowTerms.Slots"/> of space.</summary>
    public virtual double SumLogLikelihood(Tile tile, Span<double> eta, ReadOnlySpan<double> extras, Span<double> space) =>
        SumWithDerivatives(tile, eta, extras, InformationKind.None, space);

    /// <summary>The greatest value that a row's log-likelihood term can take at these extras.</summary>
    public virtual double Saturated(double response, double precomputed, ReadOnlySpan<double> extras) => 0;

    /// <summary>For each η, of any number: the inverse link and two derivatives. An empty span is not written, and a span may be η's own.</summary>
    public abstract void Means(ReadOnlySpan<double> eta, Span<double> mean, Span<double> derivative, Span<double> second);

    /// <summary>How effects and predictions get from a row to its mean, or to its levels' probabilities.</summary>
    public virtual MeanFunction MeanFunction(int columns) => new SingleMean(this, columns);

    /// <summary>The inverse link at one η. A scalar formula is several times quicker than this default.</summary>
    public virtual double MeanAt(double eta)
    {
        Span<double> mean = [eta];
        Means(mean, mean, [], []);
        return mean[0];
    }

    /// <summary>The η of a mean.</summary>
    public abstract double Link(double mean);

    /// <summary>One of a row's conditions on a direction along which its likelihood never falls.</summary>
    public virtual RowCondition Condition(double response, double precomputed, int index) => RowCondition.None;

    /// <summary>The most that a condition's share of the score changes, relative to itself, for each unit of the predictors.</summary>
    public virtual double LargestWeightRatio(double[] extras) => 1;

    /// <summary>For a row with these values, if the family <see cref="HasThirdDerivativeBound"/>.</summary>
    public virtual ThirdDerivativeBound ThirdDerivative(double response, double precomputed) => new(double.NaN, double.NaN);

    /// <summary>How the kernels' parameters are shown to a user.</summary>
    public virtual ParameterLayout Parameters(int columns) => new(columns);
}

/// <summary>That one predictor does not fall against another, or stays level with it. The index −1 stands for zero.</summary>
internal readonly record struct RowCondition(int Rising, int Falling, bool IsEquality = false)
{
    public static RowCondition None => new(-1, -1);

    public static RowCondition Rises => new(0, -1);

    public static RowCondition Falls => new(-1, 0);

    /// <summary>For a row whose likelihood has a peak.</summary>
    public static RowCondition Stays => new(0, -1, true);
}
