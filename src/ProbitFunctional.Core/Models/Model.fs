namespace ProbitFunctional

open System
open System.Collections.Immutable
open System.Text.Json.Serialization
open ProbitFunctional.Kernels

/// Where a model's rows came from.
[<NoEquality; NoComparison>]
type internal Provenance =
    {
        Formula: string | null
        DataName: string | null
        ResponseName: string
        SuccessLevel: string | null
        DroppedRows: int64
        Warnings: Warning[]
        /// How a formula made the columns. Only the code that reads formulas looks inside.
        Encoding: obj | null
    }

/// A term of a model: the columns that are tested together, and the variables that make them.
[<NoEquality; NoComparison>]
type internal TermColumns =
    {
        Name: string
        Columns: int[]
        Variables: string[]
    }

/// An encoding that knows its terms. Without one, each column is a term.
type internal ITermSource =
    abstract Terms: TermColumns[]

/// A family and its own copy of the rows. It never changes, and any number of threads may use it at once.
[<ReferenceEquality; JsonConverter(typeof<ResultJsonConverter<Model>>)>]
type Model =
    internal
        {
            design: Design
            names: string[]
            columns: string[]
            provenance: Provenance
            basis: Lazy<Basis>
            separation: Lazy<Separation option>
            nullModel: Lazy<Evaluation>
            start: Lazy<float[]>
            likelihood: Lazy<Objective>
        }

    /// The distribution of the response, with its link.
    member this.Family: Family = Presets.familyOf this.design.Family

    /// The coefficients' names, in order. Cutpoints and θ are among them.
    member this.Names: ImmutableArray<string> = Vectors.freeze this.names

    /// Whether the first coefficient is an intercept.
    member this.HasIntercept: bool =
        this.design.Layout.HasIntercept && (Centring.layout this.design).ColumnOf 0 = 0

    /// The levels of an ordered or multinomial response, in order; otherwise empty.
    member this.Levels: ImmutableArray<string> =
        ImmutableArray.CreateRange this.design.Family.Levels

    /// The rows in use: those with no missing value and a weight above zero.
    member this.Rows: int64 = this.design.Totals.Rows

    /// The sum of the frequency weights, or else the number of rows.
    member this.Observations: float = Rows.observations this.design

    /// The rows left out for a missing value.
    member this.DroppedRows: int64 = this.provenance.DroppedRows

    /// The formula, or null for a model made from arrays.
    member this.Formula: string | null = this.provenance.Formula

    /// The file that the rows came from, or null.
    member this.DataName: string | null = this.provenance.DataName

    /// The name of the response.
    member this.ResponseName: string = this.provenance.ResponseName

    /// The level of a two-level response that counts as success, or null for a numeric response.
    member this.SuccessLevel: string | null = this.provenance.SuccessLevel

    /// What was noticed in the data. A result repeats these.
    member this.Warnings: ImmutableArray<Warning> = Vectors.freeze this.provenance.Warnings

    /// Every column, aliased ones too.
    member internal this.Design: Design = this.design

    /// The design's columns. An ordered model has an intercept among them, in place of its first cutpoint.
    member internal this.Columns: string[] = this.columns

    member internal this.Provenance: Provenance = this.provenance

    /// Found at first use.
    member internal this.Basis: Basis = this.basis.Value

    /// Decided at first use, which takes several passes over the rows.
    member internal this.Separation: Separation option = this.separation.Value

    /// Of the working parameters.
    member internal this.Likelihood: Objective = this.likelihood.Value

    override this.ToString() : string =
        let subject =
            match this.Formula with
            | null -> this.ResponseName
            | formula -> formula

        this.design.Family.Description + " model of " + Text.printable subject

module internal Models =
    /// A p × p matrix of this size takes 32 MB, and a fit keeps several.
    [<Literal>]
    let MostCoefficients = 2000

    let private ofDesign (columns: string[]) (provenance: Provenance) (design: Design) : Model =
        let basis = lazy (Rank.basis design columns)
        let nullModel = lazy (NullModel.fit design)
        let start = lazy (NullModel.start basis.Value nullModel)

        {
            design = design
            names = (Centring.layout design).Names columns
            columns = columns
            provenance = provenance
            basis = basis
            separation = lazy (Separations.tryFind design basis.Value.IsColumnAliased)
            nullModel = nullModel
            start = start
            likelihood =
                lazy
                    { Likelihoods.objective basis.Value.Design with
                        Fallback = fun () -> Some start.Value
                    }
        }

    let private fractionalWeights (design: Design) : Warning[] =
        [|
            if design.Totals.HasFractionalWeights && not (Rows.hasSamplingWeights design) then
                Warning.Create(
                    "fractional-weights",
                    $"""Some weights are not whole numbers, but they count as frequencies: the {Text.whole design.Totals.Rows} rows are taken for {Text.digits 6 design.Totals.Observations} observations, and the errors follow from that. If they are survey weights, give them as {Setting.Name "SamplingWeights"}."""
                )
        |]

    /// Refuses what the family has no meaning for. It can be asked before the rows are read.
    let checkExtras (family: FamilyKernel) (extras: RowExtras) : unit =
        if extras.HasFlag RowExtras.Trials && not family.HasTrials then
            let advice =
                if family :? Categorical then
                    "Give a row for each level, with its count as the weight."
                else
                    "Give an exposure as an offset, such as offset(log(column)), or choose a binomial family."

            raise (
                BadInputException
                    $"""A {family.Title} model has no trials ({Setting.Name "FormulaOptions.Trials"}). {advice}"""
            )
        elif extras.HasFlag RowExtras.Offset && not family.TakesOffset then
            raise (
                BadInputException
                    $"A {family.Title} model takes no offset, since one offset cannot say which levels it favours. Make the variable a term."
            )

    let ofRows
        (family: FamilyKernel)
        (names: string[])
        (provenance: Provenance)
        (storage: Storage)
        (source: IRowSource)
        : Model =
        let refuse (message: string) = raise (BadInputException message)
        let parameters = int64 family.Blocks * names.LongLength + int64 family.Extras
        checkExtras family source.Layout.Extras

        if names.Length = 0 then
            refuse "The model has no coefficients. Give it an intercept or a column."
        elif parameters > int64 MostCoefficients then
            refuse
                $"The model has {Text.whole parameters} coefficients, and the limit is {Text.whole (int64 MostCoefficients)}."
        elif source.BlockRows |> Seq.forall (fun rows -> rows = 0) then
            refuse "The model has no rows with a weight above zero."
        elif
            family.Parameters(names.Length).ColumnOf 0 <> 0
            && not source.Layout.HasIntercept
        then
            refuse
                $"The cutpoints of an {family.Name} model take the place of its intercept, so there is none to remove. Leave out the 0 or the -1."

        let onDisk =
            if storage = Storage.Auto then
                Nullable()
            else
                Nullable((storage = Storage.Disk))

        let design = DesignBuilder.Build(family, source, onDisk)

        match design.Totals.Squares |> Array.tryFindIndex (Double.IsFinite >> not) with
        | Some j ->
            refuse $"The weighted squares of {Text.printable names[j]} overflow. Rescale the column or the weights."
        | None -> ()

        ofDesign
            (Array.copy names)
            { provenance with
                Warnings = Array.append provenance.Warnings (fractionalWeights design)
            }
            design

    let withThreads (threads: int) (model: Model) : Model =
        model.design.WithThreads(Require.atLeast 1 (nameof threads) threads)
        |> ofDesign model.columns model.provenance

    /// The same rows with every unknown among the parameters, as a posterior needs: a dispersion comes last.
    let withFullLikelihood (model: Model) : Model =
        let family = model.design.Family

        if Rows.hasSamplingWeights model.design then
            raise (
                BadInputException
                    "Sampling weights give no likelihood, so the model has no posterior. Fit it, for design-based errors."
            )

        match family.WithDispersion() with
        | null when family.HasLikelihood -> model
        | null ->
            let cause =
                if family.IsQuasi then
                    "A quasi-likelihood gives only a mean and a variance, and no distribution"
                else
                    $"The {family.Name} family has no density that can be computed here"

            raise (
                BadInputException
                    $"{cause}, so the model has no posterior. Fit it, or choose a family with a likelihood, such as the negative binomial for counts or the Gamma for amounts."
            )
        | full -> ofDesign model.columns model.provenance (model.design.WithFamily full)

    /// A copy of a user's coefficients, checked. NaN stands for zero in an aliased column, as it does in a result.
    /// A shape may be infinite, if that is a limit which the family reaches.
    let checkCoefficients (model: Model) (what: string) (coefficients: seq<float>) : float[] =
        let values = Seq.toArray coefficients

        if values.Length <> model.names.Length then
            let names = Text.series (Array.map Text.printable model.names)

            raise (
                BadInputException
                    $"{what} has {values.Length} values, but the model has {model.names.Length} coefficients: {names}."
            )

        let family = model.design.Family

        values
        |> Array.mapi (fun j value ->
            if j >= values.Length - family.Shapes then
                if value > 0.0 && (Double.IsFinite value || Double.IsFinite family.ShapeFloor) then
                    value
                else
                    raise (
                        BadInputException $"{what} is {Text.exact value} for {model.names[j]}, but must be above zero."
                    )
            elif Double.IsFinite value then
                value
            elif Double.IsNaN value && model.Basis.IsAliased[j] then
                0.0
            else
                raise (
                    BadInputException
                        $"{what} is {Text.exact value} for {Text.printable model.names[j]}, but must be finite."
                ))
