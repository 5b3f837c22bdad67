global using Step = System.Func<ProbitFunctional.Model, ProbitFunctional.FitState, ProbitFunctional.FitState>;
using FsCheck;
using FsCheck.Fluent;

namespace ProbitFunctional.Testing;

/// <summary>Turns a search for faults into a property.</summary>
internal static class Law
{
    /// <summary>Holds if no dataset has a fault. The first fault is the failure's label, and later ones are not looked for.</summary>
    public static Property ForAll(Arbitrary<Dataset>? datasets, Func<Dataset, IEnumerable<FormattableString>> faults) =>
        Prop.ForAll(datasets ?? Datasets.WithMaximum(), data => NoneOf(faults(data)));

    public static Property NoneOf(IEnumerable<FormattableString> faults) =>
        faults.FirstOrDefault() is { } fault ? false.Label(FormattableString.Invariant(fault)) : true.ToProperty();

    /// <summary>Whether a figure is over its bound. NaN is.</summary>
    public static bool Exceeds(this double figure, double bound) => !(figure <= bound);
}
