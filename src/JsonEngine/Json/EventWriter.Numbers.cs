using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace JsonEngine.CompilerServices;

public sealed partial class EventWriter
{
    private const int MaxNumberLength = 48;

    /// <summary>Writes an integer.</summary>
    public void Write(long value)
    {
        if ((ulong)value >= 100_000_000)
        {
            WriteFormatted(value);
            return;
        }

        // The last digit is kept even when it is zero.
        ulong digits = EightDigits((uint)value);
        int leadingZeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) / 8;
        WriteDigits(digits >> (8 * leadingZeros), "00000000"u8, 8 - leadingZeros);
    }

    /// <summary>
    /// Writes the shortest digits that read back as the same number. JSON has no NaN or infinity: they are written as strings,
    /// which validation refuses and stores read as missing.
    /// </summary>
    public void Write(double value)
    {
        const long Scale = 1_000_000;

        // Most measurements have few decimals. Up to 15 digits, a decimal that divides back to the value is also its shortest form.
        long scaled = value is >= 0 and < 1e9 ? (long)((value * Scale) + 0.5) : -1;
        if (scaled >= 0 && scaled / (double)Scale == value)
        {
            (long whole, long fraction) = Math.DivRem(scaled, Scale);
            Write(whole);
            WriteFraction((uint)fraction * 100);
        }
        else if (double.IsFinite(value))
        {
            WriteFormatted(value);
        }
        else
        {
            Write(value.ToString(CultureInfo.InvariantCulture));
        }
    }

    /// <summary>Writes a number with all its digits.</summary>
    public void WriteDecimal(decimal value) => WriteFormatted(value);

    /// <summary>Writes a time as RFC 3339 text, with its offset and only as many decimals as it has.</summary>
    public void Write(DateTimeOffset value)
    {
        var clock = value.DateTime;
        (ulong seconds, ulong fraction) = Math.DivRem((ulong)clock.TimeOfDay.Ticks, TimeSpan.TicksPerSecond);
        WriteDate(DateOnly.FromDateTime(clock));

        (uint minutes, uint second) = Math.DivRem((uint)seconds, 60);
        WriteByte((byte)'T');
        WriteDigits(EightDigits((minutes / 60 * 1_000_000) + (minutes % 60 * 1000) + second), "00:00:00"u8);
        WriteFraction((uint)fraction * 10);

        if (value.TotalOffsetMinutes == 0)
        {
            WriteRaw("Z\""u8);
            return;
        }

        uint offset = (uint)Math.Abs(value.TotalOffsetMinutes);
        WriteByte((byte)(value.TotalOffsetMinutes < 0 ? '-' : '+'));
        WriteDigits(EightDigits((offset / 60 * 1_000_000) + (offset % 60 * 1000)), "00:00\"  "u8, count: 6);
    }

    /// <summary>Writes a date as RFC 3339 text.</summary>
    public void Write(DateOnly value)
    {
        WriteDate(value);
        WriteByte((byte)'"');
    }

    /// <summary>Writes the opening quote and the date.</summary>
    private void WriteDate(DateOnly date)
    {
        (int year, int month, int day) = date;
        WriteByte((byte)'"');
        WriteDigits(EightDigits((uint)((year * 10_000) + (month * 10))), "0000-00-"u8);
        WriteDigits(EightDigits((uint)day * 1_000_000), "00000000"u8, count: 2);
    }

    /// <summary>Writes a point and eight decimals without their trailing zeros, or nothing when all are zero.</summary>
    private void WriteFraction(uint fraction)
    {
        if (fraction != 0)
        {
            ulong digits = EightDigits(fraction);
            WriteByte((byte)'.');
            WriteDigits(digits, "00000000"u8, 8 - (BitOperations.LeadingZeroCount(digits) / 8));
        }
    }

    /// <summary>Adds digits to the eight bytes of a pattern, and keeps the first <paramref name="count"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteDigits(ulong digits, ReadOnlySpan<byte> pattern, int count = 8)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(Reserve(8), digits + BinaryPrimitives.ReadUInt64LittleEndian(pattern));
        _length += count;
    }

    /// <summary>The eight decimal digits of a number, one a byte, the first in the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(uint value)
    {
        // Each step splits all lanes in two at once. In these ranges, x * 10486 >> 20 is x / 100 and x * 103 >> 10 is x / 10.
        ulong fours = (value / 10_000) | ((ulong)(value % 10_000) << 32);
        ulong hundreds = ((fours * 10486) >> 20) & 0x0000007F_0000007F;
        ulong pairs = hundreds | ((fours - (hundreds * 100)) << 16);
        ulong tens = ((pairs * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((pairs - (tens * 10)) << 8);
    }

    private void WriteFormatted<T>(T value)
        where T : struct, IUtf8SpanFormattable
    {
        value.TryFormat(Reserve(MaxNumberLength), out int written, format: default, NumberFormatInfo.InvariantInfo);
        _length += written;
    }
}
