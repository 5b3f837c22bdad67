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
            modes: Once<Modes>
            maximum: Once<LaplaceApproximation>
        }

    /// The model.
    member this.Model: Model = this.model

    /// The prior.
    member this.Prior: Prior = this.prior

    /// `poll` may throw to abandon the search.
    member internal this.Modes(poll: unit -> unit) : Modes =
        this.modes.Get(fun () ->
            if this.prior.Kind.IsFlat then
                Maximum.require
                    this.model
                    "With a flat prior the posterior is improper, so it cannot be sampled."
                    "Use a proper prior, such as the weakly informative one; it keeps every column."

            ModeSearch.find poll this.likelihood this.prior)

    /// At the mode that holds the largest share.
    member internal this.Laplace(poll: unit -> unit) : LaplaceApproximation = (this.Modes poll).weighted[0].laplace

    member internal this.HasMaximum: bool =
        not (Array.contains true this.model.Basis.IsAliased)
        && this.model.Separation.IsNone

    member internal this.LaplaceAtMle(poll: unit -> unit) : LaplaceApproximation =
        this.maximum.Get(fun () ->
            Maximum.require
                this.model
                "There is no maximum-likelihood estimate to centre the proposal on."
                "Centre it at the posterior's mode."

            Mode.find poll this.likelihood Prior.Flat)

    /// At each point, in one pass over the rows. A user's prior is never shown a point that is not finite.
    member internal this.LogDensities(points: float[][]) : float[] =
        let values = this.likelihood.At points

        Vectors.init points.Length (fun k ->
            if Vectors.isFinite points[k] then
                values[k] + this.prior.Density.logDensity points[k]
            else
                nan)

    member internal this.LogDensityAt(point: float[]) : float = (this.LogDensities [| point |])[0]

    /// The log-likelihood plus the log of the prior's density, at these coefficients.
    member this.LogDensity(position: IEnumerable<float>) : float =
        ArgumentNullException.ThrowIfNull(position, nameof position)
        this.LogDensityAt(Models.checkCoefficients this.model "The position" position)

    /// <summary>The coefficients at which the density is highest, found at first use. Under a t or a custom prior it is the
    /// highest of several climbs.</summary>
    /// <exception cref="BadInputException">The prior is flat, and the data are separated or aliased.</exception>
    member this.Mode: ImmutableArray<float> = Vectors.freeze (this.Modes ignore).highest

    override this.ToString() : string =
        $"{this.model}, with the prior {this.prior}"

module internal Posteriors =
    let create (prior: Prior) (model: Model) : Posterior =
        if
            (Models.withFullLikelihood model).Design.Family.Predictors > 1
            || not model.Levels.IsEmpty
        then
            raise (BadInputException $"The {model.Design.Family.Name} family cannot be sampled. Fit it.")

        match prior.Size with
        | Some size when size <> model.names.Length ->
            let names = Text.series (Array.map Text.printable model.names)

            raise (
                BadInputException
                    $"The prior is for {size} coefficients, but the model has {model.names.Length}: {names}. Give the prior one entry for each."
            )
        | _ ->
            {
                model = model
                prior = prior
                likelihood = LogLikelihood model
                modes = Once()
                maximum = Once()
            }

    let withThreads (threads: int) (posterior: Posterior) : Posterior =
        { posterior with
            likelihood = posterior.likelihood.WithThreads threads
        }
