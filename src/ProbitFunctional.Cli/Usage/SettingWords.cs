namespace ProbitFunctional.Cli.Usage;

/// <summary>The command's word for each member that the library's messages name through <see cref="Setting"/>.</summary>
internal static class SettingWords
{
    public static IReadOnlyDictionary<string, string> All { get; } = new Dictionary<string, string>(StringComparer.Ordinal)
    {
        // Reading
        ["ReadOptions.Decimal"] = "--decimal",
        ["ReadOptions.Delimiter"] = "--delimiter",
        ["ReadOptions.Encoding"] = "--encoding",
        ["ReadOptions.Missing"] = "--missing",
        ["ReadOptions.NoHeader"] = "--no-header",
        ["ReadOptions.Sheet"] = "--sheet",
        ["ReadOptions.Skip"] = "--skip",
        ["ReadOptions.TextColumns"] = "--text",

        // Models
        ["Family.NegativeBinomial"] = "--family negative-binomial",
        ["ResponseFamily.Quasi"] = "--quasi",
        ["Link"] = "--link",
        ["SamplingWeights"] = "--sampling-weights",
        ["FormulaOptions.Levels"] = "--levels",
        ["FormulaOptions.ReferenceLevels"] = "--reference",
        ["FormulaOptions.Trials"] = "--trials",
        ["FormulaOptions.Weights"] = "--weights",

        // Fits
        ["Fit.Profile"] = "--intervals profile",
        ["Method.Firth"] = "--firth",
        ["StandardErrors.Clustered"] = "--se cluster:COLUMN",
        ["StandardErrors.HC3"] = "--se hc3",

        // Posteriors
        ["Model.WithPrior"] = "probit sample",

        // Workers
        ["ClusterOptions.Authorities"] = "--authority",
        ["ClusterOptions.Certificate"] = "--certificate",
        ["ClusterOptions.Listen"] = "--listen",

        // Results
        ["at"] = "--at",
        ["probabilities"] = "--doses",
        ["Predictor.Save"] = "--save",
    };
}
