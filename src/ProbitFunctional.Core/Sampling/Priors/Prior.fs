namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Collections.Immutable
open System.Globalization
open System.Runtime.InteropServices
open System.Text.Json.Serialization
open MathNet.Numerics.LinearAlgebra

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal PriorKind =
    | Flat
    | Normal
    | StudentT of degreesOfFreedom: float * centre: float * scale: float
    | WeaklyInformative of ColumnScales.Scaled
    | Custom of start: float[] option

module internal Numbers =
    let show (value: float) : string =
        value.ToString("G6", CultureInfo.InvariantCulture)

    let showAll (values: float[]) : string =
        match values with
        | [| only |] -> show only
        | _ -> "[" + String.Join(", ", Array.map show values) + "]"

    /// A copy of at least one number, each of which passes the check.
    let copy (check: string -> float -> float) (name: string) (values: IReadOnlyList<float>) : float[] =
        ArgumentNullException.ThrowIfNull(values, name)
        let copied = Seq.toArray values

        if copied.Length = 0 then
            raise (BadInputException $"The list of {name} is empty. Give one value for each coefficient.")

        copied |> Array.map (check name)

    let finite (name: string) (value: float) : float =
        if Double.IsFinite value then
            value
        else
            raise (ArgumentOutOfRangeException(name, value, name + " must be a finite number."))

/// What is believed about the coefficients before the data are seen. It is in the user's units, and covers the
/// intercept and any cutpoints too. The log of θ or of a dispersion gets a wide normal prior, unless the prior is a custom one.
[<Sealed; JsonConverter(typeof<ResultJsonConverter<Prior>>)>]
type Prior private (description: string, kind: PriorKind, size: int option, density: Density) =
    static let flat = Prior("flat", PriorKind.Flat, None, Densities.flat)

    static let factor (covariance: Matrix<float>) : Matrix<float> =
        let isSound i j =
            let bound = 1e-10 * sqrt covariance[i, i] * sqrt covariance[j, j]

            Double.IsFinite covariance[i, j]
            && abs (covariance[i, j] - covariance[j, i]) <= bound

        let advice =
            "The prior's covariance is not finite, symmetric and positive definite. Correct it."

        if
            not (
                covariance.EnumerateIndexed()
                |> Seq.forall (fun (struct (i, j, _)) -> isSound i j)
            )
        then
            raise (BadInputException advice)

        try
            Matrix.Build.DenseOfMatrix(covariance).Cholesky().Factor
        with :? ArgumentException as cause ->
            raise (BadInputException(advice, cause))

    member internal _.Kind: PriorKind = kind

    /// Whether the log density is known to be concave, with tails no heavier than an exponential's.
    member internal _.IsLogConcave: bool = not (kind.IsStudentT || kind.IsCustom)

    /// The number of coefficients that the prior is for, unless it serves any number.
    member internal _.Size: int option = size

    member internal _.Density: Density = density

    /// The density of all of a likelihood's parameters, in the sampler's coordinates.
    member internal _.DensityFor(likelihood: LogLikelihood) : Density =
        if likelihood.Family.Shapes = 0 then
            density
        elif kind.IsCustom then
            { density with
                logDensity = fun b -> density.logDensity (likelihood.ToUser b) + likelihood.LogJacobian b
            }
        else
            (ColumnScales.ofShape likelihood.Design ||> Densities.withLast) density

    /// False if the prior is flat or a user's own.
    member internal _.CanDraw: bool = density.draw.IsSome

    /// Coefficients drawn from the prior.
    member internal _.Draw(count: int, random: Random) : float[] =
        density.draw.Value count (Variates(Generator.ofSeed (uint64 (random.NextInt64()))))

    /// The same density everywhere. The posterior then exists only if the likelihood has a single maximum.
    static member Flat: Prior = flat

    /// One normal distribution for every coefficient, independently.
    static member Normal(mean: float, [<Positive>] sd: float) : Prior =
        let mean = Numbers.finite (nameof mean) mean
        let sd = Require.positive (nameof sd) sd

        Prior(
            $"normal({Numbers.show mean}, {Numbers.show sd})",
            PriorKind.Normal,
            None,
            Densities.normal [| mean |] [| sd |]
        )

    /// A normal distribution for each coefficient, independently, in the order of the model's names.
    static member Normal(means: IReadOnlyList<float>, [<Positive>] sds: IReadOnlyList<float>) : Prior =
        let means = Numbers.copy Numbers.finite (nameof means) means
        let sds = Numbers.copy Require.positive (nameof sds) sds

        if means.Length <> sds.Length then
            raise (
                BadInputException
                    $"The prior has {means.Length} means and {sds.Length} standard deviations. Give one of each for every coefficient."
            )

        let description = $"normal({Numbers.showAll means}, {Numbers.showAll sds})"
        Prior(description, PriorKind.Normal, Some means.Length, Densities.normal means sds)

    /// A multivariate normal distribution.
    static member Normal(means: IReadOnlyList<float>, covariance: Matrix<float>) : Prior =
        ArgumentNullException.ThrowIfNull(covariance, nameof covariance)
        let means = Numbers.copy Numbers.finite (nameof means) means

        if covariance.RowCount <> means.Length || covariance.ColumnCount <> means.Length then
            raise (
                BadInputException
                    $"The prior has {means.Length} means and a {covariance.RowCount} × {covariance.ColumnCount} covariance. Give one row and one column for each mean."
            )

        let description = $"multivariate normal({Numbers.showAll means}, a full covariance)"
        Prior(description, PriorKind.Normal, Some means.Length, Densities.multivariateNormal means (factor covariance))

    /// A multivariate normal distribution.
    static member Normal(means: IReadOnlyList<float>, covariance: float[,]) : Prior =
        ArgumentNullException.ThrowIfNull(covariance, nameof covariance)
        Prior.Normal(means, Matrix.Build.DenseOfArray covariance)

    /// One Student t distribution for every coefficient, independently. One degree of freedom gives Cauchy's.
    static member StudentT([<Positive>] degreesOfFreedom: float, mean: float, [<Positive>] scale: float) : Prior =
        let degreesOfFreedom = Require.positive (nameof degreesOfFreedom) degreesOfFreedom
        let mean = Numbers.finite (nameof mean) mean
        let scale = Require.positive (nameof scale) scale

        let description =
            $"student-t({Numbers.show degreesOfFreedom}, {Numbers.show mean}, {Numbers.show scale})"

        Prior(
            description,
            PriorKind.StudentT(degreesOfFreedom, mean, scale),
            None,
            Densities.studentT degreesOfFreedom mean scale
        )

    /// A normal prior that does not depend on the columns' units. A slope's standard deviation is 2.5 over its
    /// column's, and 5 for an indicator. With the columns at their means, the linear predictor has a standard deviation
    /// of 5, around zero or, for counts, the log of the mean rate. Cutpoints are treated as intercepts, and under an identity or inverse link every
    /// scale is in the unit of the response's root mean square.
    static member WeaklyInformative(model: Model) : Prior =
        ArgumentNullException.ThrowIfNull(model, nameof model)
        let model = Models.withFullLikelihood model
        let scaled = ColumnScales.ofDesign model.Design
        let names = model.names[.. scaled.means.Length - 1]

        let part j (name: string) =
            let place =
                if
                    scaled.centres.Length < names.Length
                    && Array.exists (fst >> (=) j) scaled.centres
                then
                    " at the columns' means"
                else
                    ""

            let sd = scaled.sds[j].ToString("G3", CultureInfo.InvariantCulture)
            $"{Text.printable name}{place} ~ normal({Numbers.show scaled.means[j]}, {sd})"

        Prior(
            "weakly informative: " + String.Join("; ", Seq.mapi part names),
            PriorKind.WeaklyInformative scaled,
            Some names.Length,
            Densities.centredNormal scaled.centres scaled.means scaled.sds
        )

    /// <summary>A user's own prior. Making sure that the posterior exists is then the user's part.</summary>
    /// <param name="logDensity">
    /// The log density, up to a constant, and −∞ where the density is zero. Several threads call it at once.
    /// </param>
    /// <param name="start">A point where the density is above zero, if such points are hard to find.</param>
    static member Custom
        (
            logDensity: Func<ImmutableArray<float>, float>,
            [<Optional; DefaultParameterValue(null: IReadOnlyList<float> | null)>] start: IReadOnlyList<float> | null
        ) : Prior =
        ArgumentNullException.ThrowIfNull(logDensity, nameof logDensity)

        let start =
            start |> Option.ofObj |> Option.map (Numbers.copy Numbers.finite (nameof start))

        let density =
            {
                logDensity = fun b -> logDensity.Invoke(Vectors.freeze b)
                derivatives = None
                draw = None
            }

        Prior("a custom density", PriorKind.Custom start, Option.map Array.length start, density)

    /// The distribution and its figures, such as "normal(0, 1)".
    override _.ToString() : string = description
