/// Between the parameters that a user reads and the working ones of a basis, which every objective takes.
module internal ProbitFunctional.Units

let toWorking (basis: Basis) (parameters: float[]) : float[] =
    let stored = Centring.toStored basis.Stored parameters

    match basis.Change with
    | None -> stored
    | Some(_, loadings) ->
        Centring.byBlock basis.Stored (fun block -> Vectors.combine basis.Design.Columns block loadings) stored

let private toStored (basis: Basis) (working: float[]) : float[] =
    match basis.Change with
    | None -> working
    | Some(combinations, _) ->
        Centring.byBlock basis.Design (fun block -> Vectors.combine basis.Stored.Columns block combinations) working

/// Aliased columns get zero.
let toUser (basis: Basis) (working: float[]) : float[] =
    Centring.toUser basis.Stored (toStored basis working)

/// A small change from a point.
let changeToUser (basis: Basis) (point: float[]) (change: float[]) : float[] =
    Centring.changeToUser basis.Stored point (toStored basis change)

/// The root of a covariance at a point. A category's columns are never centred, so their own rows are only scaled.
let rootToUser (basis: Basis) (point: float[]) (root: MatrixRoot) : MatrixRoot =
    MatrixRoot(
        Array.map (changeToUser basis point) root.Rows,
        Vectors.init root.Diagonal.Length (fun j -> root.Diagonal[j] * basis.Stored.Scales[j])
    )

/// A gradient at a point.
let gradientToUser (basis: Basis) (point: float[]) (gradient: float[]) : float[] =
    match basis.Change with
    | None -> gradient
    | Some(_, loadings) -> Centring.byBlock basis.Design (fun block -> Array.map (Vectors.dot block) loadings) gradient
    |> Centring.gradientToUser basis.Stored point

/// For each of the user's parameters, its gradient by the working ones at a point.
let jacobian (basis: Basis) (point: float[]) : float[][] =
    Array.init point.Length (fun j -> changeToUser basis point (Vectors.axis point.Length j 1.0))
    |> Array.transpose

/// Aliased columns get NaN.
let markAliased (basis: Basis) (values: float[]) : float[] =
    Vectors.init values.Length (fun j -> if basis.IsAliased[j] then nan else values[j])
