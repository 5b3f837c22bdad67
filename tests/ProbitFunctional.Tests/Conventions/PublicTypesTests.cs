using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace ProbitFunctional.Tests.Conventions;

public class PublicTypesTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] Shared =
    [
        .. new[] { typeof(Model), typeof(Table), typeof(Glm) }
            .SelectMany(type => type.Assembly.GetExportedTypes())
            .Where(type => type.Namespace != "ProbitFunctional.FSharp"),
    ];

    [Fact]
    public void Types_are_in_the_two_documented_namespaces()
    {
        Assert.Contains(typeof(FitState), Shared);
        Assert.All(Shared, type => Assert.Equal("ProbitFunctional", type.Namespace));
        Assert.Empty(typeof(Kernels.Design).Assembly.GetExportedTypes());
    }

    [Fact]
    public void No_property_or_field_can_be_set_after_construction() => Assert.DoesNotContain(
        Shared.Where(type => !type.IsEnum).SelectMany(type => type.GetMembers(Declared)), member => member switch
        {
            FieldInfo field => !field.IsInitOnly && !field.IsLiteral,
            PropertyInfo { SetMethod: { IsPublic: true } setter } => !setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)),
            _ => false,
        });

    [Fact]
    public void No_property_hands_out_a_writable_collection() => Assert.DoesNotContain(
        Shared.SelectMany(type => type.GetProperties(Declared)), property =>
            property.PropertyType.Namespace != typeof(ImmutableArray).Namespace
            && (property.PropertyType.IsAssignableTo(typeof(System.Collections.ICollection))
                || property.PropertyType.Namespace == "MathNet.Numerics.LinearAlgebra"));

    [Fact]
    public void No_FSharp_type_reaches_a_CSharp_caller()
    {
        static bool IsFSharp(Type type) =>
            type.Namespace?.StartsWith("Microsoft.FSharp", StringComparison.Ordinal) == true || type.GetGenericArguments().Any(IsFSharp);

        Assert.DoesNotContain(Shared.SelectMany(type => type.GetMembers(Declared)).OfType<MethodBase>(), method =>
            method.GetParameters().Any(parameter => IsFSharp(parameter.ParameterType)) || (method is MethodInfo info && IsFSharp(info.ReturnType)));
    }
}
