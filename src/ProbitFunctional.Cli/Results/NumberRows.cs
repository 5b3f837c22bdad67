using System.Globalization;
using System.Text;

namespace ProbitFunctional.Cli.Results;

/// <summary>Streams CSV rows of numbers, each in the shortest form that reads back exactly, and spelled as R spells them.</summary>
internal sealed class NumberRows
{
    /// <summary>The longest double, -1.2345678901234567E-308, and its comma.</summary>
    private const int LongestCell = 25;

    private readonly byte[] block = new byte[1 << 16];
    private readonly Action<ReadOnlySpan<byte>> send;
    private int length;

    private NumberRows(Action<ReadOnlySpan<byte>> send) => this.send = send;

    public static void Write(Action<ReadOnlySpan<byte>> send, string header, Action<NumberRows> addRows)
    {
        send(Encoding.UTF8.GetBytes($"{header}\n"));
        var rows = new NumberRows(send);
        try
        {
            addRows(rows);
        }
        finally
        {
            // An interrupted stream ends with a whole row, never with a number cut short.
            rows.Send();
        }
    }

    public void Add(ReadOnlySpan<double> row)
    {
        for (int j = 0; j < row.Length; j++)
        {
            if (length + LongestCell > block.Length)
            {
                Send();
            }

            length += Format(row[j], block.AsSpan(length));
            block[length++] = (byte)(j + 1 < row.Length ? ',' : '\n');
        }
    }

    private static int Format(double value, Span<byte> cell)
    {
        if (double.IsFinite(value))
        {
            value.TryFormat(cell, out int written, provider: CultureInfo.InvariantCulture);
            return written;
        }

        ReadOnlySpan<byte> word = double.IsNaN(value) ? "NA"u8 : value > 0 ? "Inf"u8 : "-Inf"u8;
        word.CopyTo(cell);
        return word.Length;
    }

    private void Send()
    {
        int count = length;
        length = 0;
        send(block.AsSpan(0, count));
    }
}
