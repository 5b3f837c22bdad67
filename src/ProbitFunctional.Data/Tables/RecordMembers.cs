using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace ProbitFunctional.Data;

/// <summary>The properties and fields of a record that are its columns.</summary>
internal static class RecordMembers
{
    /// <summary>What a trimmed application must keep of a row's type, or a dot in a formula would stand for fewer columns.</summary>
    public const DynamicallyAccessedMemberTypes Kept =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields | DynamicallyAccessedMemberTypes.Interfaces;

    private const BindingFlags Visible = BindingFlags.Public | BindingFlags.Instance;

    public static MemberInfo[] Of([DynamicallyAccessedMembers(Kept)] Type type)
    {
        MemberInfo[] members =
        [
            .. type.GetProperties(Visible).Concat(type.IsInterface ? Inherited(type) : []).Where(property =>
                property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0 && !property.PropertyType.IsByRefLike),
            .. type.GetFields(Visible),
        ];
        return members.Length > 0 && !typeof(IEnumerable).IsAssignableFrom(type)
            ? [.. members.DistinctBy(member => member.Name)]
            : throw new BadInputException(
                $"Rows of type {type.Name} have no properties or fields to take as columns. Use a record or a class, or Table.FromColumns.");
    }

    /// <summary>What messages call rows of this type: "the Voter rows".</summary>
    public static string Describe(Type type) => $"the {(type.Name.StartsWith('<') ? "" : $"{type.Name.Split('`')[0]} ")}rows";

    public static Type ValueType(this MemberInfo member) => member is PropertyInfo property ? property.PropertyType : ((FieldInfo)member).FieldType;

    public static object? Value(this MemberInfo member, object record) => member is PropertyInfo property
        ? property.GetValue(record, BindingFlags.DoNotWrapExceptions, null, null, CultureInfo.InvariantCulture)
        : ((FieldInfo)member).GetValue(record);

    /// <summary>No annotation keeps the properties that an interface inherits, short of one that keeps all its private parts too.</summary>
    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "A trimmed application is refused.")]
    private static List<PropertyInfo> Inherited([DynamicallyAccessedMembers(Kept)] Type type)
    {
        List<PropertyInfo> properties = [];
        foreach (Type parent in type.GetInterfaces())
        {
            properties.AddRange(IsTrimmed(new Unused()) ? throw new BadInputException(
                $"Rows of type {type.Name} take columns from {parent.Name}, which trimming may have removed from this application. Use a class or a record.")
                : parent.GetProperties(Visible));
        }

        return properties;
    }

    [UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "It looks for the very member that trimming removes.")]
    private static bool IsTrimmed(object unused) => unused.GetType().GetProperties().Length == 0;

    private sealed class Unused
    {
        public int Property { get; }
    }
}
