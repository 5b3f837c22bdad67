/// The pure steps. Each is halved for as long as it would lower the likelihood.
[<AutoOpen>]
module ProbitFunctional.FSharp.Steps

open ProbitFunctional

/// One step of Fisher scoring: solves expected information × step = score.
let fisherStep (model: Model) (state: FitState) : FitState = Textbook.fisher model state

/// One step of iteratively reweighted least squares: regresses the working response on the columns, by QR.
let irlsStep (model: Model) (state: FitState) : FitState = Textbook.irls model state

/// One step of Newton's method: solves observed information × step = score.
let newtonStep (model: Model) (state: FitState) : FitState = Textbook.newton model state

/// One step of the default method.
let autoStep (model: Model) (state: FitState) : FitState = Auto.step model state

/// One step of Firth's method, towards the maximum of the likelihood with Jeffreys' penalty.
let firthStep (model: Model) (state: FitState) : FitState = Textbook.firth model state
