using System.Reflection;
using ProbitFunctional.Testing;

namespace ProbitFunctional.Analyzers.Tests;

/// <summary>PF0003 believes the attributes. These tests find each of them on the API, and hold the library to it.</summary>
public sealed class DeclaredRangeTests
{
    private static readonly Model Model = Glm.Probit(new double[,] { { 1 }, { 2 }, { 3 }, { 4 }, { 5 } }, [0, 1, 0, 1, 1]);
    private static readonly Posterior Posterior = Model.WithPrior(Prior.Normal(0, 1));

    /// <summary>A valid receiver or argument of each type that is not a number.</summary>
    private static readonly object[] Examples =
    [
        Model, Posterior, Posterior.Prior, Posterior.TrySample(7, draws: 50), Stop.Default, Stop.AfterDraws(5), Proposal.Shaped(1), "x",
        new double[] { 1, 1 }, new double[][] { [1, 2, 3, 4], [2, 3, 4, 6] },
    ];

    private static readonly Dictionary<string, (Attribute Range, Type Type, Action<object> Use)> Declared = Find().ToDictionary();

    public static TheoryData<string> Names => [.. Declared.Keys];

    [Fact]
    public void Every_kind_of_range_is_found_on_parameters_and_on_properties()
    {
        Assert.Equal(3, Declared.Values.DistinctBy(each => each.Range.GetType()).Count());
        Assert.Contains("SampleOptions.Thin", Declared.Keys);
        Assert.Contains("Prior.Normal(mean, sd): sd", Declared.Keys);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_value_outside_a_declared_range_is_refused_at_run_time_and_one_inside_is_not(string name)
    {
        (Attribute range, Type type, Action<object> use) = Declared[name];
        double[] outside = range switch
        {
            AtLeastAttribute least => [least.Minimum - 1, int.MinValue],
            PositiveAttribute => [0, -1, double.NaN, double.PositiveInfinity],
            _ => [0, 1, double.NaN],
        };
        Assert.All(outside, value => Assert.Throws<ArgumentOutOfRangeException>(() => use(As(type, value))));

        // So few draws may well not mix, which is no refusal.
        Exception? inside = Record.Exception(() => use(As(type, range is AtLeastAttribute { Minimum: var minimum } ? minimum : 0.5)));
        Assert.True(inside is null or SampleException, inside?.ToString());
    }

    private static IEnumerable<(string, (Attribute, Type, Action<object>))> Find()
    {
        Type[] types = [.. new[] { typeof(Model), typeof(Table), typeof(Glm), typeof(FitLaws) }.SelectMany(type => type.Assembly.GetExportedTypes())];
        foreach (Type type in types.Select(type => type.IsGenericTypeDefinition ? type.MakeGenericType(typeof(FitState)) : type))
        {
            foreach (PropertyInfo property in type.GetProperties())
            {
                if (RangeOf(property) is { } range)
                {
                    yield return ($"{type.Name}.{property.Name}", (range, property.PropertyType, value => Run(property, value)));
                }
            }

            foreach (ParameterInfo parameter in type.GetMembers().OfType<MethodBase>().SelectMany(method => method.GetParameters()))
            {
                if (RangeOf(parameter) is { } range && parameter.Member is MethodBase method)
                {
                    string signature = string.Join(", ", method.GetParameters().Select(each => each.Name));
                    yield return ($"{type.Name}.{method.Name}({signature}): {parameter.Name}", (range, parameter.ParameterType, value => Call(method, parameter, value)));
                }
            }
        }
    }

    private static Attribute? RangeOf(ICustomAttributeProvider member) =>
        member.GetCustomAttributes(false).OfType<Attribute>().SingleOrDefault(each => each is PositiveAttribute or AtLeastAttribute or ProbabilityAttribute);

    private static object As(Type type, double value) =>
        type.IsAssignableFrom(typeof(double[])) ? new[] { 1, value } : type.IsAssignableFrom(typeof(int)) ? (object)(int)value : value;

    private static void Call(MethodBase method, ParameterInfo tested, object value) => method.Invoke(
        method.IsStatic ? null : Example(method.DeclaringType!),
        BindingFlags.DoNotWrapExceptions,
        null,
        [.. method.GetParameters().Select(each => each.Position == tested.Position ? value : each.HasDefaultValue ? each.DefaultValue : Example(each.ParameterType))],
        null);

    private static object Example(Type type) => type.IsPrimitive
        ? Convert.ChangeType(type == typeof(double) ? 0.5 : 1, type, null)
        : Array.Find(Examples, type.IsInstanceOfType) ?? throw new InvalidOperationException($"Add an example of {type}.");

    /// <summary>Options are checked when they are used.</summary>
    private static void Run(PropertyInfo property, object value)
    {
        object options = property.DeclaringType == typeof(SampleOptions) ? new SampleOptions { Draws = 20 } : Activator.CreateInstance(property.DeclaringType!)!;
        property.SetValue(options, value);
        _ = options is SampleOptions sampling ? (object)Posterior.TrySample(7, sampling) : Model.TryFit((FitOptions)options);
    }
}
