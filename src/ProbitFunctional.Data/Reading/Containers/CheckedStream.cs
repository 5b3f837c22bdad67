using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using ProbitFunctional.Kernels;

namespace ProbitFunctional.Data;

/// <summary>An entry of a zip archive, held to its length and its CRC-32. ZipArchive itself gives a damaged entry as it is.</summary>
internal sealed class CheckedStream(Stream entry, long length, uint checksum, string name) : ForwardStream
{
    // The polynomial of the zip format, reflected (APPNOTE.TXT, 4.4.7).
    private const uint Polynomial = 0xEDB88320;

    // Row k has the remainder of each byte followed by k zeros, so that eight bytes take one step.
    private static readonly uint[] Remainders = Tabulate();

    private uint remainder = uint.MaxValue;
    private long position;

    public override double? Fraction => length > 0 ? (double)position / length : null;

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        try
        {
            read = entry.Read(buffer, offset, count);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        position += read;
        remainder = Extend(remainder, buffer.AsSpan(offset, read));
        return position > length || (position == length ? ~remainder != checksum : read == 0 && count > 0) ? throw Damaged(null) : read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            entry.Dispose();
        }

        base.Dispose(disposing);
    }

    [MethodImpl(Compile.Loop)]
    private static uint Extend(uint crc, ReadOnlySpan<byte> bytes)
    {
        uint[] table = Remainders;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ crc;
            crc = 0;
            for (int row = 7; row >= 0; row--, word >>= 8)
            {
                crc ^= table[(row << 8) + (byte)word];
            }
        }

        foreach (byte next in bytes)
        {
            crc = table[(byte)(crc ^ next)] ^ (crc >> 8);
        }

        return crc;
    }

    private static uint[] Tabulate()
    {
        var table = new uint[8 << 8];
        for (int i = 0; i < table.Length; i++)
        {
            uint crc = i < 256 ? (uint)i : table[i - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (Polynomial * (crc & 1));
            }

            table[i] = crc;
        }

        return table;
    }

    private BadInputException Damaged(Exception? cause) => new($"{name} is damaged or cut short: its contents do not match their checksum. Copy or save it again.", cause);
}
