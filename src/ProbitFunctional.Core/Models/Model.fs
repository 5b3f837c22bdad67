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

/// A family and its own copy of the rows. It never changes, and any number of threads may use it at once.
[<ReferenceEquality; JsonConverter(typeof<ResultJsonConverter<Model>>)>]
type Model =
    internal
        {
            design: Design
            names: string[]
            provenance: Provenance
            basis: Lazy<Basis>
            separation: Lazy<Separation option>
        }

    /// The distribution of the response, with its link.
    member this.Family: Family = enum<Family>(int this.design.Family)

    /// The coefficients' names, in order.
    member this.Names: ImmutableArray<string> = Vectors.freeze this.names

    /// Whether the first coefficient is an intercept.
    member this.HasIntercept: bool = this.design.Layout.HasIntercept

    /// The rows in use: those with no missing value and a weight above zero.
    member this.Rows: int64 = this.design.Totals.Rows

    /// The sum of the frequency weights, or else the number of rows.
    member this.Observations: float = this.design.Totals.Observations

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

    member internal this.Provenance: Provenance = this.provenance

    /// Found at first use.
    member internal this.Basis: Basis = this.basis.Value

    /// Decided at first use, which takes several passes over the rows.
    member internal this.Separation: Separation option = this.separation.Value

    override this.ToString() : string =
        let subject =
            match this.Formula with
            | null -> this.ResponseName
            | formula -> formula

        let family =
            if this.Family = Family.CLogLog then
                "Complementary log-log"
            else
                this.Family.ToString()

        family + " model of " + Text.printable subject

/// Which values a family's response may take.
module internal Responses =
    /// Beyond 2⁵³ a double cannot count.
    let isCount (value: float) : bool =
        value >= 0.0 && value <= 9007199254740992.0 && floor value = value

    /// Null if the response is in range, and otherwise what is needed, to follow "but". Binary rows have one trial.
    let problem (family: Family) (y: float) (trials: float) : string | null =
        if isCount y && (family = Family.Poisson || y <= trials) then
            null
        elif family = Family.Poisson then
            "a Poisson response is a whole number from 0 to 2^53"
        elif trials = 1.0 then
            "a binary response is 0 or 1. For counts use the Poisson family, and for successes out of several trials give the trials"
        else
            "the successes are a whole number from 0 to the row's "
            + Text.exact trials
            + " trials"

module internal Models =
    /// A p × p matrix of this size takes 32 MB, and a fit keeps several.
    [<Literal>]
    let MostCoefficients = 2000

    let private ofDesign (names: string[]) (provenance: Provenance) (design: Design) : Model =
        let basis = lazy (Rank.basis design names)

        {
            design = design
            names = names
            provenance = provenance
            basis = basis
            separation = lazy (Separations.tryFind design basis.Value.IsAliased)
        }

    let ofRows
        (family: Family)
        (names: string[])
        (provenance: Provenance)
        (storage: Storage)
        (source: IRowSource)
        : Model =
        let refuse (message: string) = raise (BadInputException message)

        if not (Enum.IsDefined family) then
            raise (ArgumentOutOfRangeException(nameof family, family, "There is no such family."))
        elif names.Length = 0 then
            refuse "The model has no coefficients. Give it an intercept or a column."
        elif names.Length > MostCoefficients then
            refuse
                $"The model has {Text.whole names.LongLength} coefficients, and the limit is {Text.whole (int64 MostCoefficients)}."
        elif source.BlockRows |> Seq.forall (fun rows -> rows = 0) then
            refuse "The model has no rows with a weight above zero."
        elif family = Family.Poisson && source.Layout.Extras.HasFlag RowExtras.Trials then
            refuse "A Poisson model has no trials. Give the log of the exposure as an offset."

        let onDisk =
            if storage = Storage.Auto then
                Nullable()
            else
                Nullable((storage = Storage.Disk))

        let design = DesignBuilder.Build(enum<FamilyKind>(int family), source, onDisk)

        match design.Totals.Squares |> Array.tryFindIndex (Double.IsFinite >> not) with
        | Some j ->
            refuse $"The weighted squares of {Text.printable names[j]} overflow. Rescale the column or the weights."
        | None -> ()

        ofDesign (Array.copy names) provenance design

    let withThreads (threads: int) (model: Model) : Model =
        model.design.WithThreads(Require.atLeast 1 (nameof threads) threads)
        |> ofDesign model.names model.provenance

    /// A copy of a user's coefficients, checked. NaN stands for zero in an aliased column, as it does in a result.
    let checkCoefficients (model: Model) (what: string) (coefficients: seq<float>) : float[] =
        let values = Seq.toArray coefficients

        if values.Length <> model.names.Length then
            let names = Text.series (Array.map Text.printable model.names)

            raise (
                BadInputException
                    $"{what} has {values.Length} values, but the model has {model.names.Length} coefficients: {names}."
            )

        values
        |> Array.mapi (fun j value ->
            if Double.IsFinite value then
                value
            elif Double.IsNaN value && model.Basis.IsAliased[j] then
                0.0
            else
                raise (
                    BadInputException
                        $"{what} is {Text.exact value} for {Text.printable model.names[j]}, but must be finite."
                ))

/// Between the user's units and the working coefficients of a model's basis.
module internal Units =
    let toWorking (model: Model) (coefficients: float[]) : float[] =
        let stored = Centring.toStored model.Design coefficients

        match model.Basis.Change with
        | None -> stored
        | Some(_, loadings) -> Vectors.combine model.Basis.Design.Columns stored loadings

    /// Aliased columns get zero.
    let toUser (model: Model) (working: float[]) : float[] =
        match model.Basis.Change with
        | None -> Centring.toUser model.Design working
        | Some(combinations, _) ->
            Centring.toUser model.Design (Vectors.combine model.Design.Columns working combinations)

    let gradientToUser (model: Model) (gradient: float[]) : float[] =
        match model.Basis.Change with
        | None -> Centring.gradientToUser model.Design gradient
        | Some(_, loadings) -> Centring.gradientToUser model.Design (loadings |> Array.map (Vectors.dot gradient))

    /// Aliased columns get NaN.
    let markAliased (model: Model) (values: float[]) : float[] =
        let isAliased = model.Basis.IsAliased
        Vectors.init values.Length (fun j -> if isAliased[j] then nan else values[j])
