using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;
using Microsoft.FSharp.Core;

namespace ProbitFunctional.Data;

/// <summary>Turns .NET values into cells.</summary>
internal static class ObjectCells
{
    public static void AddObject(this CellBuilder cells, object? value)
    {
        switch (value)
        {
            case null or DBNull:
                cells.AddMissing();
                break;
            case double number:
                cells.AddNumber(number);
                break;
            case string text when string.IsNullOrWhiteSpace(text):
                cells.AddMissing();
                break;
            case string text:
                cells.AddText(text.AsSpan().Trim());
                break;
            case bool truth:
                cells.AddText(truth ? "TRUE" : "FALSE");
                break;
            case int or short or byte or sbyte or ushort or uint:
                cells.AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                break;
            case float single:
                cells.AddNumber(SinglePrecision.Widen(single));
                break;
            case Half half:
                cells.AddNumber(SinglePrecision.Widen(half));
                break;
            case Enum member:
                cells.Enumeration = member.GetType();
                cells.AddText(member.ToString());
                break;
            case long whole when Math.Abs((double)whole) < NumberText.ExactLimit:
                cells.AddNumber(whole);
                break;
            case long or ulong or decimal or nint or nuint or Int128 or UInt128 or System.Numerics.BigInteger:
                AddWide(cells, Text(value));
                break;
            case DateTime date:
                cells.AddText(date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture));
                break;
            case DateOnly or DateTimeOffset or TimeOnly:
                cells.AddText(((IFormattable)value).ToString("O", CultureInfo.InvariantCulture));
                break;
            case byte[] bytes:
                cells.AddText($"0x{Convert.ToHexString(bytes)}");
                break;
            case System.Data.SqlTypes.INullable { IsNull: true }:
                cells.AddMissing();
                break;
            default:
                AddOther(cells, value);
                break;
        }
    }

    // Through its text, a decimal gives the double that the same digits give in a file.
    private static void AddWide(CellBuilder cells, string text)
    {
        double number = double.Parse(text, CultureInfo.InvariantCulture);
        if (Math.Abs(number) < NumberText.ExactLimit)
        {
            cells.AddNumber(number);
        }
        else
        {
            cells.AddSpelled(number, text);
        }
    }

    /// <summary>Whether a type is F#'s option or voption.</summary>
    public static bool IsOption(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() is var wrapper && (wrapper == typeof(FSharpOption<>) || wrapper == typeof(FSharpValueOption<>));

    /// <summary>A property that every option of this kind has.</summary>
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(FSharpOption<>))]
    [DynamicDependency(DynamicallyAccessedMemberTypes.PublicProperties, typeof(FSharpValueOption<>))]
    [UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "The dependencies keep the properties of both kinds of option.")]
    public static PropertyInfo OptionProperty(Type option, string name) => option.GetProperty(name)!;

    private static void AddOther(CellBuilder cells, object value)
    {
        Type type = value.GetType();
        if (IsOption(type))
        {
            bool isNone = type.IsValueType && OptionProperty(type, "IsNone").GetValue(value) is true;
            cells.AddObject(isNone ? null : OptionProperty(type, "Value").GetValue(value));
        }
        else
        {
            cells.AddObject(Text(value));
        }
    }

    private static string Text(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
