namespace ProbitFunctional

open System
open System.Collections.Generic
open System.Collections.Immutable
open System.Text.Json.Serialization

module internal Maximum =
    /// Refuses a likelihood that has no single maximum. The refusal begins with what needed it, and ends with the advice.
    let require (model: Model) (refusal: string) (advice: string) : unit =
        let refuse (reason: string) =
            raise (BadInputException $"{refusal} {reason} {advice}")

        let aliased =
            [|
                for name, isAliased in Array.zip model.names model.Basis.IsAliased do
                    if isAliased then
                        Text.printable name
            |]

        if aliased.Length > 0 then
            refuse $"The data cannot tell {Text.series aliased} from a combination of the other columns (aliasing)."

        match model.Separation with
        | Some separation -> refuse (Separations.describe model.Design model.names separation)
        | None -> ()

/// A model with a prior. It never changes, and any number of threads may sample it at once.
[<ReferenceEquality; JsonConverter(typeof<ResultJsonConverter<Posterior>>)>]
type Posterior =
    internal
        {
            model: Model
            prior: Prior
            /// The model's rows, with this run's share of the threads.
            likelihood: LogLikelihood
            /// The prior's, for all the parameters and in the sampler's coordinates.
            density: Density
            modes: Once<Modes>
            highest: Once<ImmutableArray<float>>
            remainders: Once<Remainders>
            surrogate: Once<Surrogate>
            maximum: Once<LaplaceApproximation>
        }

    /// The model. A dispersion is a parameter of the posterior, so its names then end in "(dispersion)".
    member this.Model: Model = this.model

    /// The prior.
    member this.Prior: Prior = this.prior

    /// The prior as text, with that of θ or a dispersion.
    member internal this.PriorText: string =
        if this.likelihood.Family.Shapes = 0 || this.prior.Kind.IsCustom then
            this.prior.ToString()
        else
            let mean, sd = ColumnScales.ofShape this.model.Design
            $"{this.prior}; log{Array.last this.model.names} ~ normal({Numbers.show mean}, {Numbers.show sd})"

    member internal this.IsLogConcave: bool =
        this.prior.IsLogConcave && this.likelihood.Family.IsLogConcave

    member private this.Search(poll: unit -> unit, density: Density) : Mode.Search =
        {
            model = this.model
            likelihood = this.likelihood
            density = density
            poll = poll
        }

    /// `poll` may throw to abandon the search.
    member internal this.Modes(poll: unit -> unit) : Modes =
        this.modes.Get(fun () ->
            if this.prior.Kind.IsFlat then
                Maximum.require
                    this.model
                    "With a flat prior the posterior is improper, so it cannot be sampled."
                    "Use a proper prior, such as the weakly informative one; it keeps every column."

            ModeSearch.find (this.Search(poll, this.density)) this.prior)

    /// At the mode that holds the largest share.
    member internal this.Laplace(poll: unit -> unit) : LaplaceApproximation = (this.Modes poll).weighted[0].laplace

    member internal this.Remainders(poll: unit -> unit) : Remainders =
        this.remainders.Get(fun () -> Surrogates.survey Surrogates.standardLimits this.likelihood (this.Laplace poll))

    member internal this.Surrogate(poll: unit -> unit) : Surrogate =
        this.surrogate.Get(fun () ->
            this.Remainders poll
            |> Surrogates.create Surrogates.standardLimits this.likelihood this.prior (this.Laplace poll))

    member internal this.HasMaximum: bool =
        not (Array.contains true this.model.Basis.IsAliased)
        && this.model.Separation.IsNone

    member internal this.LaplaceAtMle(poll: unit -> unit) : LaplaceApproximation =
        this.maximum.Get(fun () ->
            Maximum.require
                this.model
                "There is no maximum-likelihood estimate to centre the proposal on."
                "Centre it at the posterior's mode."

            Mode.find (this.Search(poll, Prior.Flat.DensityFor this.likelihood)) Prior.Flat)

    /// At each point of the sampler's coordinates, in one pass over the rows. A user's prior is never shown a point that is not finite.
    member internal this.LogDensities(points: float[][]) : float[] =
        let values = this.likelihood.At points

        Vectors.init points.Length (fun k ->
            if Vectors.isFinite points[k] then
                values[k] + this.density.logDensity points[k]
            else
                nan)

    member internal this.LogDensityAt(point: float[]) : float = (this.LogDensities [| point |])[0]

    /// The log-likelihood plus the log of the prior's density, at these coefficients.
    member this.LogDensity(position: IEnumerable<float>) : float =
        ArgumentNullException.ThrowIfNull(position, nameof position)

        let b =
            this.likelihood.OfUser(Models.checkCoefficients this.model "The position" position)

        this.LogDensityAt b - this.likelihood.LogJacobian b

    /// <summary>The coefficients at which the density is highest, found at first use. Under a t or a custom prior it is the
    /// highest of several climbs. θ or a dispersion is at the mode of its logarithm.</summary>
    /// <exception cref="BadInputException">The prior is flat, and the data are separated or aliased; or no climb
    /// reached a mode.</exception>
    member this.Mode: ImmutableArray<float> =
        this.highest.Get(fun () ->
            let found = (this.Modes ignore).highest

            if not (Mode.isReached (this.Search(ignore, this.density)) found) then
                raise (
                    BadInputException
                        "The search for the posterior's mode ended short of it. Rescale the columns and the offset, or use a tighter prior."
                )

            Vectors.freeze (this.likelihood.ToUser found.centre))

    override this.ToString() : string =
        $"{this.model}, with the prior {this.PriorText}"

module internal Posteriors =
    let create (prior: Prior) (given: Model) : Posterior =
        let model = Models.withFullLikelihood given
        let likelihood = LogLikelihood model.Design

        let covered =
            if prior.Kind.IsCustom then
                model.names
            else
                model.names[.. model.names.Length - likelihood.Family.Shapes - 1]

        match prior.Size with
        | Some size when size <> covered.Length ->
            let names = Text.series (Array.map Text.printable covered)

            raise (
                BadInputException
                    $"The prior is for {size} coefficients, but the model has {covered.Length}: {names}. Give the prior one entry for each."
            )
        | _ ->
            {
                model = model
                prior = prior
                likelihood = likelihood
                density = prior.DensityFor likelihood
                modes = Once()
                highest = Once()
                remainders = Once()
                surrogate = Once()
                maximum = Once()
            }

    /// A new posterior with another normal prior for the log of θ or the dispersion, if it has the default one.
    let withLogShapePrior (mean: float) (sd: float) (posterior: Posterior) : Posterior =
        if posterior.likelihood.Family.Shapes = 0 || posterior.prior.Kind.IsCustom then
            posterior
        else
            { create posterior.prior posterior.model with
                density = Densities.withLast mean sd posterior.prior.Density
            }

    let withThreads (threads: int) (posterior: Posterior) : Posterior =
        { posterior with
            likelihood = posterior.likelihood.WithThreads threads
        }
