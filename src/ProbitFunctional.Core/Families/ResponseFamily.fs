namespace ProbitFunctional

open System
open System.Globalization
open ProbitFunctional.Kernels

/// The distribution of the response, with its link. ResponseFamily has those with a setting, and your own.
type Family =
    /// Binary or binomial, with P = Φ(η).
    | Probit = 0
    /// Binary or binomial, with P = 1 / (1 + exp(−η)).
    | Logit = 1
    /// Binary or binomial, with P = 1 − exp(−exp(η)).
    | CLogLog = 2
    /// Counts, with mean exp(η).
    | Poisson = 3
    /// Counts, with mean μ = exp(η) and variance μ + μ² / θ. θ follows the coefficients.
    | NegativeBinomial = 4
    /// Numbers, with mean η and a constant variance.
    | Gaussian = 5
    /// Positive amounts, with mean exp(η) and a constant coefficient of variation.
    | Gamma = 6
    /// Levels in an order, with P(level ≤ k) = Φ(cutpoint k − η). The cutpoints follow the slopes.
    | OrderedProbit = 7
    /// Levels in an order, with P(level ≤ k) = 1 / (1 + exp(η − cutpoint k)).
    | OrderedLogit = 8
    /// Levels in no order. Each but the first has coefficients for its log odds against the first.
    | Multinomial = 9
    /// What a model reports when its ResponseFamily is none of the above. It makes no model by itself.
    | Custom = -1

/// How the mean follows from the linear predictor η.
[<Sealed>]
type Link private (scalar: ScalarLink, isUsers: bool) =
    static let builtIn (name: string) (family: FamilyKernel) : Link =
        Link(ScalarLink.Of(name, family), false)

    /// μ = η.
    static member val Identity: Link = builtIn IdentityLink.Name (Gaussian<IdentityLink>())

    /// μ = exp(η).
    static member val Log: Link = builtIn LogLink.Name (Gaussian<LogLink>())

    /// μ = 1 / η.
    static member val Inverse: Link = builtIn InverseLink.Name (Gaussian<InverseLink>())

    /// <summary>A link of your own, which may rise or fall. The functions must be pure: many threads call them at once.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="link">η for a mean.</param>
    /// <param name="mean">The mean for an η.</param>
    /// <param name="derivative">dμ/dη, for an η.</param>
    /// <param name="secondDerivative">d²μ/dη², for an η.</param>
    static member Create
        (
            name: string,
            link: Func<float, float>,
            mean: Func<float, float>,
            derivative: Func<float, float>,
            secondDerivative: Func<float, float>
        ) : Link =
        ArgumentException.ThrowIfNullOrWhiteSpace(name, nameof name)
        ArgumentNullException.ThrowIfNull(link, nameof link)
        ArgumentNullException.ThrowIfNull(mean, nameof mean)
        ArgumentNullException.ThrowIfNull(derivative, nameof derivative)
        ArgumentNullException.ThrowIfNull(secondDerivative, nameof secondDerivative)
        Link(ScalarLink(Text.printable name, link, mean, derivative, secondDerivative), true)

    member internal _.Scalar: ScalarLink = scalar

    member internal _.IsUsers: bool = isUsers

    override _.ToString() : string = scalar.Name

/// The list of the built-in families. Nothing else in the library tells them apart.
module internal Presets =
    let all: (Family * FamilyKernel)[] =
        [|
            Family.Probit, Binomial<ProbitLink>()
            Family.Logit, Binomial<LogitLink>()
            Family.CLogLog, Binomial<CLogLogLink>()
            Family.Poisson, Poisson<LogLink>()
            Family.NegativeBinomial, NegativeBinomial 1.0
            Family.Gaussian, Gaussian<IdentityLink>()
            Family.Gamma, Gamma<LogLink>()
            Family.OrderedProbit, Ordered<ProbitLink>()
            Family.OrderedLogit, Ordered<LogitLink>()
            Family.Multinomial, Multinomial()
        |]

    let familyOf (kernel: FamilyKernel) : Family =
        all
        |> Array.tryFind (fun (_, preset) ->
            preset.Name = kernel.Name
            && preset.LinkName = kernel.LinkName
            && not kernel.IsQuasi)
        |> Option.fold (fun _ (family, _) -> family) Family.Custom

    /// The family whose variance is this power of the mean.
    let ofPower<'Link when 'Link: struct and 'Link :> IMeanLink and 'Link: (new: unit -> 'Link) and 'Link :> ValueType>
        (power: float)
        (isQuasi: bool)
        : FamilyKernel =
        match power with
        | 0.0 -> Gaussian<'Link>()
        | 1.0 -> Poisson<'Link>(IsQuasi = isQuasi)
        | 2.0 -> Gamma<'Link>()
        | _ -> Tweedie<'Link> power

/// A family with a setting, such as a link or a power, or a family of your own. It never changes.
[<Sealed>]
type ResponseFamily private (make: bool -> FamilyKernel, isQuasi: bool) =
    let kernel = make isQuasi

    static let ofPower (power: float) (link: Link) (isQuasi: bool) : FamilyKernel =
        ArgumentNullException.ThrowIfNull(link, nameof link)

        if obj.ReferenceEquals(link, Link.Identity) then
            Presets.ofPower<IdentityLink> power isQuasi
        elif obj.ReferenceEquals(link, Link.Inverse) then
            Presets.ofPower<InverseLink> power isQuasi
        elif not link.IsUsers then
            Presets.ofPower<LogLink> power isQuasi
        elif power = 0.0 then
            Relinked.Of(Gaussian<IdentityLink>(), null, link.Scalar)
        else
            Relinked.Of(Presets.ofPower<LogLink> power isQuasi, null, link.Scalar)

    /// A preset.
    static member Of(family: Family) : ResponseFamily =
        match Presets.all |> Array.tryFind (fun (preset, _) -> preset = family) with
        | Some(_, kernel) -> ResponseFamily((fun isQuasi -> if isQuasi then kernel.AsQuasi() else kernel), false)
        | None ->
            let advice =
                if family = Family.Custom then
                    " Give a ResponseFamily in its place."
                else
                    ""

            raise (ArgumentOutOfRangeException(nameof family, family, "There is no such family." + advice))

    /// Binary or binomial, with any link.
    static member Binomial(link: Link) : ResponseFamily =
        ArgumentNullException.ThrowIfNull(link, nameof link)

        ResponseFamily(
            (fun isQuasi -> Relinked.Of(Binomial<LogitLink>(IsQuasi = isQuasi), "Binomial", link.Scalar)),
            false
        )

    /// Counts, with any link.
    static member Poisson(link: Link) : ResponseFamily = ResponseFamily(ofPower 1.0 link, false)

    /// Numbers with a constant variance, with any link.
    static member Gaussian(link: Link) : ResponseFamily = ResponseFamily(ofPower 0.0 link, false)

    /// Positive amounts with a constant coefficient of variation, with any link.
    static member Gamma(link: Link) : ResponseFamily = ResponseFamily(ofPower 2.0 link, false)

    /// Amounts with the log link, whose variance is a dispersion times a power of the mean.
    static member Tweedie(power: float) : ResponseFamily = ResponseFamily.Tweedie(power, Link.Log)

    /// Amounts whose variance is a dispersion times a power of the mean: 0, or 1 and above. Below 2 they may be zero.
    static member Tweedie(power: float, link: Link) : ResponseFamily =
        if not (power = 0.0 || (power >= 1.0 && power <= 10.0)) then
            raise (
                BadInputException
                    $"The Tweedie power is {Text.exact power}, but it must be 0, or from 1 to 10. Between 1 and 2 it suits amounts with zeros."
            )

        ResponseFamily(ofPower power link, (power = 1.0))

    /// <summary>An exponential family of your own. The functions must be pure: many threads call them at once.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="logDensity">log f(y | μ), for y and μ. Its derivative by μ is (y − μ) / variance. Where it is not finite at μ = y, y is refused.</param>
    /// <param name="variance">The variance, for a mean.</param>
    /// <param name="varianceDerivative">The variance's derivative by the mean.</param>
    /// <param name="link">The link.</param>
    static member Create
        (
            name: string,
            logDensity: Func<float, float, float>,
            variance: Func<float, float>,
            varianceDerivative: Func<float, float>,
            link: Link
        ) : ResponseFamily =
        ArgumentException.ThrowIfNullOrWhiteSpace(name, nameof name)
        ArgumentNullException.ThrowIfNull(logDensity, nameof logDensity)
        ArgumentNullException.ThrowIfNull(variance, nameof variance)
        ArgumentNullException.ThrowIfNull(varianceDerivative, nameof varianceDerivative)
        ArgumentNullException.ThrowIfNull(link, nameof link)

        let make (isQuasi: bool) : FamilyKernel =
            ScalarDistribution(
                Text.printable name,
                logDensity,
                variance,
                varianceDerivative,
                link.Scalar,
                IsQuasi = isQuasi
            )

        ResponseFamily(make, false)

    /// <summary>The same mean and shape of variance, with an estimated dispersion. The response need not be whole.</summary>
    /// <exception cref="BadInputException">The family has a dispersion already, a shape, or levels.</exception>
    member _.Quasi() : ResponseFamily =
        if
            kernel.Shapes > 0
            || kernel :? Categorical
            || (kernel.HasDispersion && not isQuasi)
        then
            let cause =
                if kernel :? Categorical then
                    "its response has levels, and no variance to scale"
                else
                    "it estimates its own variance already"

            raise (
                BadInputException
                    $"""The {kernel.Name} family has no quasi-likelihood: {cause}. Leave out {Setting.Name "ResponseFamily.Quasi"}."""
            )

        ResponseFamily(make, true)

    member internal _.Kernel: FamilyKernel = kernel

    /// That of a model, to make another one with.
    static member internal OfKernel(kernel: FamilyKernel) : ResponseFamily =
        ResponseFamily((fun _ -> kernel), kernel.IsQuasi)

    /// As the command lists them.
    static member internal Names: string[] =
        [|
            for family, kernel in Presets.all do
                kernel.Name

                if family = Family.Gamma then
                    "tweedie:POWER"
        |]

    static member internal LinkNames: string[] =
        [| IdentityLink.Name; LogLink.Name; InverseLink.Name |]

    /// From a kernel's Name, LinkName and IsQuasi. Null for a name that is not known.
    static member internal Named(name: string, linkName: string | null, isQuasi: bool) : ResponseFamily | null =
        let link =
            [| Link.Identity; Link.Log; Link.Inverse |]
            |> Array.tryFind (fun link -> String.Equals(link.ToString(), linkName))

        let preset = Presets.all |> Array.tryFind (fun (_, kernel) -> kernel.Name = name)

        let power =
            match name.Split(':', 2) with
            | [| "tweedie"; power |] ->
                match Double.TryParse(power, NumberStyles.Float, CultureInfo.InvariantCulture) with
                | true, power -> Some power
                | _ -> None
            | _ -> None

        let family =
            match Option.map fst preset, power, link with
            | _, _, None when not (isNull linkName) -> None
            | _, Some power, _ -> Some(ResponseFamily.Tweedie(power, defaultArg link Link.Log))
            | Some Family.Poisson, _, Some link -> Some(ResponseFamily.Poisson link)
            | Some Family.Gaussian, _, Some link -> Some(ResponseFamily.Gaussian link)
            | Some Family.Gamma, _, Some link -> Some(ResponseFamily.Gamma link)
            | Some family, _, Some _ when not (family = Family.NegativeBinomial && linkName = LogLink.Name) ->
                raise (
                    BadInputException
                        $"""The {name} family has a link of its own. {Setting.Name "Link"} is for poisson, gaussian, gamma and tweedie."""
                )
            | preset, _, _ -> Option.map ResponseFamily.Of preset

        family
        |> Option.map (fun family -> if isQuasi then family.Quasi() else family)
        |> Option.toObj

    override _.ToString() : string = kernel.Description
