using System.Globalization;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;
using ProbitFunctional.Data;
using static System.Linq.Expressions.Expression;
using Code = System.Linq.Expressions.Expression;

namespace ProbitFunctional.Scoring;

/// <summary>Code that reads one member of a record as a table would read it, without boxing it.</summary>
internal sealed class MemberCell
{
    private static readonly Type[] RareNumbers =
        [typeof(Half), typeof(nint), typeof(nuint), typeof(Int128), typeof(UInt128), typeof(BigInteger), typeof(object)];

    private readonly Code isAbsent = Constant(false);

    /// <summary>The member's value, out of its Nullable or its option.</summary>
    private readonly Code value;

    public MemberCell(MemberInfo member, Code record)
    {
        Local = Variable(member.ValueType());
        Load = Assign(Local, MakeMemberAccess(record, member));
        value = Local;
        while (Unwrap(value) is var (test, inner))
        {
            (isAbsent, value) = (OrElse(isAbsent, test), inner);
        }
    }

    public ParameterExpression Local { get; }

    /// <summary>Reads the member. All the other code needs this to have run.</summary>
    public Code Load { get; }

    public Type Type => value.Type;

    /// <summary>Whether there is code for the type. One without, such as a date, must go through a table.</summary>
    public bool HasCode => Type.GetTypeCode(Type) is (>= TypeCode.Boolean and <= TypeCode.Decimal) or TypeCode.String;

    public bool HoldsNumbers => (HasCode && !Type.IsEnum && Type != typeof(char) && Type != typeof(string)) || RareNumbers.Contains(Type);

    public Code IsMissing =>
        Type == typeof(double) || Type == typeof(float) ? OrElse(isAbsent, NotEqual(value, value))
        : Type == typeof(string) ? OrElse(isAbsent, Calling(string.IsNullOrWhiteSpace, value))
        : isAbsent;

    public Code Number =>
        Type == typeof(bool) ? Condition(value, Constant(1.0), Constant(0.0))
        : Type == typeof(float) ? Calling(new Func<float, double>(SinglePrecision.Widen), value)
        : Type == typeof(decimal) ? Calling(decimal.ToDouble, value)
        : Convert(value, typeof(double));

    /// <summary>A call of a static method, which the delegate keeps from trimming.</summary>
    public static Code Calling(Delegate method, params Code[] arguments) => Call(method.Method, arguments);

    /// <summary>
    /// A function of the cell's text. A string is its own text. For another type, a table spells the values that
    /// <paramref name="likely"/> suggests, once, and any other value gives <paramref name="unknown"/>.
    /// </summary>
    public Code OfText<TResult>(Func<string, TResult> function, IEnumerable<string> likely, TResult unknown)
    {
        Type key = Type.IsEnum ? Enum.GetUnderlyingType(Type) : Type == typeof(decimal) ? typeof(double) : Type;
        object KeyOf(object known) => System.Convert.ChangeType(known, key, CultureInfo.InvariantCulture);
        object[] values = [.. Values(likely).DistinctBy(KeyOf)];
        SwitchCase[] cases =
        [
            .. values.Zip(Spell(values)).Where(known => known.Second is not null)
                .Select(known => SwitchCase(Constant(function(known.Second!)), Constant(KeyOf(known.First)))),
        ];
        Code otherwise = Type == typeof(string)
            ? Invoke(Constant(new Func<string, TResult>(text => function(Composed(text.Trim())))), value)
            : Constant(unknown);
        return cases.Length == 0 ? otherwise : Switch(Type == typeof(decimal) ? Number : Convert(value, key), otherwise, cases);
    }

    private static (Code IsAbsent, Code Value)? Unwrap(Code wrapped) =>
        Nullable.GetUnderlyingType(wrapped.Type) is { } inner ? (Equal(wrapped, Constant(null)), Convert(wrapped, inner))
        : !ObjectCells.IsOption(wrapped.Type) ? null
        : (wrapped.Type.IsValueType ? Property(wrapped, ObjectCells.OptionProperty(wrapped.Type, "IsNone")) : ReferenceEqual(wrapped, Constant(null)),
            Property(wrapped, ObjectCells.OptionProperty(wrapped.Type, "Value")));

    /// <summary>Normalising allocates, and no letter before the combining accents needs it.</summary>
    private static string Composed(string text)
    {
        foreach (char letter in text)
        {
            if (letter >= '\u0300')
            {
                return Words.Compose(text);
            }
        }

        return text;
    }

    private static IEnumerable<string?> Spell(object[] values)
    {
        var table = Table.FromColumns(("value", values));
        return Enumerable.Range(0, table.ChunkRows.Count).SelectMany(table.Column("value").ReadText);
    }

    /// <summary>The values of the member's type that these texts may stand for. 0 and 1 stand for a truth.</summary>
    private IEnumerable<object> Values(IEnumerable<string> texts) =>
        Type.IsEnum ? Enum.GetValuesAsUnderlyingType(Type).Cast<object>().Select(number => Enum.ToObject(Type, number))
        : Type == typeof(bool) ? [false, true]
        : (Type == typeof(string) ? texts : texts.Concat(["0", "1"])).Select(Parse).OfType<object>();

    private object? Parse(string text)
    {
        try
        {
            return System.Convert.ChangeType(text, Type, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            return null;
        }
    }
}
