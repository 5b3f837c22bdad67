using System.Buffers;
using System.Collections.Immutable;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Unicode;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;
using ParquetSharp;
using ProbitFunctional.Data;
using ProbitFunctional.Kernels;
using Array = System.Array;
using Encoding = System.Text.Encoding;
using TimeUnit = Apache.Arrow.Types.TimeUnit;

namespace ProbitFunctional.Parquet;

/// <summary>Turns the values of one column into cells, batch by batch.</summary>
/// <param name="index">The column's place in a batch.</param>
/// <param name="annotation">What the file says that its bytes mean.</param>
internal sealed class ArrowColumn(int index, LogicalTypeEnum annotation)
{
    private readonly List<IReadOnlyList<string>> orders = [];
    private double[] numbers = [];
    private char[] letters = [];

    /// <summary>The order of a factor of R's, a categorical of pandas' or an enumeration of Polars'.</summary>
    public ImmutableArray<string> DeclaredLevels => DeclaredOrder.Merge(orders);

    public void Add(CellBuilder cells, RecordBatch batch, int first, int count)
    {
        IArrowArray values = batch.Column(index);
        if (numbers.Length < count)
        {
            numbers = new double[count];
        }

        if (TryWiden(values, first, numbers.AsSpan(0, count)))
        {
            for (int row = 0; values.NullCount > 0 && row < count; row++)
            {
                numbers[row] = values.IsNull(first + row) ? double.NaN : numbers[row];
            }

            cells.AddNumbers(numbers.AsSpan(0, count));
        }
        else if (values is DictionaryArray coded && TryWiden(coded.Indices, first, numbers.AsSpan(0, count)))
        {
            NoteOrder(coded.Dictionary, batch.Schema.GetFieldByIndex(index));
            for (int row = 0; row < count; row++)
            {
                AddValue(cells, coded.Dictionary, coded.IsNull(first + row) ? null : (int)numbers[row]);
            }
        }
        else
        {
            for (int row = first; row < first + count; row++)
            {
                AddValue(cells, values, row);
            }
        }
    }

    /// <summary>Fills the span with the values, if they are numbers that a double holds.</summary>
    private static bool TryWiden(IArrowArray values, int first, Span<double> wide)
    {
        switch (values)
        {
            case DoubleArray doubles:
                doubles.Values.Slice(first, wide.Length).CopyTo(wide);
                return true;
            case FloatArray singles:
                SinglePrecision.Widen(singles.Values.Slice(first, wide.Length), wide);
                return true;
            default:
                return values switch
                {
                    Int8Array whole => TryWiden(whole.Values[first..], wide),
                    Int16Array whole => TryWiden(whole.Values[first..], wide),
                    Int32Array whole => TryWiden(whole.Values[first..], wide),
                    Int64Array whole => TryWiden(whole.Values[first..], wide),
                    UInt8Array whole => TryWiden(whole.Values[first..], wide),
                    UInt16Array whole => TryWiden(whole.Values[first..], wide),
                    UInt32Array whole => TryWiden(whole.Values[first..], wide),
                    UInt64Array whole => TryWiden(whole.Values[first..], wide),
                    _ => false,
                };
        }
    }

    [MethodImpl(Compile.Loop)]
    private static bool TryWiden<T>(ReadOnlySpan<T> whole, Span<double> wide)
        where T : IBinaryInteger<T>
    {
        bool isExact = true;
        for (int row = 0; row < wide.Length; row++)
        {
            wide[row] = double.CreateTruncating(whole[row]);
            isExact &= Math.Abs(wide[row]) < NumberText.ExactLimit;
        }

        return isExact;
    }

    private static object? ValueOf(IArrowArray values, int row) => values switch
    {
        Int64Array whole => whole.Values[row],
        UInt64Array whole => whole.Values[row],
        HalfFloatArray halves => halves.Values[row],

        // The file holds a plain count of the duration's unit.
        DurationArray durations => durations.Values[row],
        Date32Array days => Instant(days.Values[row] * 86_400L, TimeUnit.Second),
        Date64Array days => Instant(days.Values[row], TimeUnit.Millisecond),
        TimestampArray times => Instant(times.Values[row], ((TimestampType)times.Data.DataType).Unit),
        Time32Array times => TimeSpan.FromTicks((long)Ticks(times.Values[row], ((Time32Type)times.Data.DataType).Unit)),
        Time64Array times => TimeSpan.FromTicks((long)Ticks(times.Values[row], ((Time64Type)times.Data.DataType).Unit)),
        _ => throw new NotSupportedException($"a column has the type {values.Data.DataType.Name}"),
    };

    // Databases mark "never" with dates that no calendar has.
    private static object Instant(long count, TimeUnit unit) => DateTime.UnixEpoch.Ticks + Ticks(count, unit) is var ticks && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
        ? new DateTime((long)ticks)
        : string.Create(CultureInfo.InvariantCulture, $"{count} {unit}s from 1970");

    private static Int128 Ticks(Int128 count, TimeUnit unit) => unit switch
    {
        TimeUnit.Second => count * TimeSpan.TicksPerSecond,
        TimeUnit.Millisecond => count * TimeSpan.TicksPerMillisecond,
        TimeUnit.Microsecond => count * TimeSpan.TicksPerMicrosecond,
        _ => count / TimeSpan.NanosecondsPerTick,
    };

    // A decimal gives the double that the same digits give in a text file.
    private static void AddDecimal(CellBuilder cells, ReadOnlySpan<byte> bytes, int scale)
    {
        var digits = new BigInteger(bytes);
        if (BigInteger.Abs(digits) < (long)NumberText.ExactLimit && scale >= 0 && scale < NumberText.PowersOfTen.Length)
        {
            cells.AddNumber((long)digits / NumberText.PowersOfTen[scale]);
        }
        else
        {
            cells.AddObject(scale == 0 ? digits : double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{-scale}"), CultureInfo.InvariantCulture));
        }
    }

    private static bool TryBytes(IArrowArray values, int row, out ReadOnlySpan<byte> bytes)
    {
        bytes = values switch
        {
            BinaryArray binary => binary.GetBytes(row),
            LargeBinaryArray binary => binary.GetBytes(row),
            BinaryViewArray binary => binary.GetBytes(row),
            FixedSizeBinaryArray binary => binary.GetBytes(row),
            _ => default,
        };
        return values is BinaryArray or LargeBinaryArray or BinaryViewArray or FixedSizeBinaryArray;
    }

    private static int? ScaleOf(IArrowArray values) => values.Data.DataType switch
    {
        Decimal32Type type => type.Scale,
        Decimal64Type type => type.Scale,
        Decimal128Type type => type.Scale,
        Decimal256Type type => type.Scale,
        _ => null,
    };

    private void AddValue(CellBuilder cells, IArrowArray values, int? place)
    {
        Span<double> number = stackalloc double[1];
        if (place is not int row || values is NullArray || values.IsNull(row))
        {
            cells.AddMissing();
        }
        else if (values is BooleanArray truths)
        {
            cells.AddText(truths.GetValue(row) == true ? "TRUE" : "FALSE");
        }
        else if (TryBytes(values, row, out ReadOnlySpan<byte> bytes))
        {
            AddBytes(cells, values, bytes);
        }
        else if (TryWiden(values, row, number))
        {
            cells.AddNumber(number[0]);
        }
        else
        {
            cells.AddObject(ValueOf(values, row));
        }
    }

    private void AddBytes(CellBuilder cells, IArrowArray values, ReadOnlySpan<byte> bytes)
    {
        if (annotation is LogicalTypeEnum.String or LogicalTypeEnum.Enum or LogicalTypeEnum.Json)
        {
            if (letters.Length < bytes.Length)
            {
                Array.Resize(ref letters, 2 * bytes.Length);
            }

            // Text that is not UTF-8 would lose its letters, and two levels would become one.
            bool isText = Utf8.ToUtf16(bytes, letters, out _, out int length, replaceInvalidSequences: false) == OperationStatus.Done;
            ReadOnlySpan<char> text = (isText ? letters.AsSpan(0, length) : Encoding.Latin1.GetString(bytes).AsSpan()).Trim();
            if (text.IsEmpty)
            {
                cells.AddMissing();
            }
            else
            {
                cells.AddText(text);
            }
        }
        else if (ScaleOf(values) is int scale)
        {
            AddDecimal(cells, bytes, scale);
        }
        else
        {
            cells.AddObject(annotation == LogicalTypeEnum.Uuid ? new Guid(bytes, bigEndian: true) : bytes.ToArray());
        }
    }

    // Polars lists a categorical's levels as it met them, which declares nothing.
    private void NoteOrder(IArrowArray dictionary, Field field)
    {
        if (annotation != LogicalTypeEnum.String || dictionary.Length > Formulas.Category.MostLevels
            || field.Metadata?.Keys.Any(key => key.StartsWith("_PL_CATEGORICAL", StringComparison.Ordinal)) == true)
        {
            return;
        }

        string[] levels = [.. Enumerable.Range(0, dictionary.Length).Select(row => TryBytes(dictionary, row, out ReadOnlySpan<byte> bytes) ? Encoding.UTF8.GetString(bytes) : "")];
        if (orders is not [.., var last] || !last.SequenceEqual(levels))
        {
            orders.Add(levels);
        }
    }
}
