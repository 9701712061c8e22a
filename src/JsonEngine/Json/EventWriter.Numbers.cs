using System.Globalization;
using System.Runtime.CompilerServices;

namespace JsonEngine.CompilerServices;

public sealed partial class EventWriter
{
    private const int MaxNumberLength = 48;

    /// <summary>Writes an integer.</summary>
    public void Write(long value) => WriteFormatted(value);

    /// <summary>
    /// Writes the shortest digits that read back as the same number. JSON has no NaN or infinity: they are written as strings,
    /// which validation refuses and stores read as missing.
    /// </summary>
    public void Write(double value)
    {
        const int Decimals = 6;
        const long Scale = 1_000_000;

        // Most measurements have few decimals. Up to 15 digits, a decimal that divides back to the value is also its shortest form.
        long scaled = value is >= 0 and < 1e9 ? (long)((value * Scale) + 0.5) : -1;
        if (scaled >= 0 && scaled / (double)Scale == value)
        {
            (long whole, long fraction) = Math.DivRem(scaled, Scale);
            Write(whole);
            WriteFraction((uint)fraction, Decimals);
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

    /// <summary>Writes a time as RFC 3339 text, with its offset and only as many decimals as it has.</summary>
    public void Write(DateTimeOffset value)
    {
        var clock = value.DateTime;
        (ulong seconds, ulong fraction) = Math.DivRem((ulong)clock.TimeOfDay.Ticks, TimeSpan.TicksPerSecond);
        WriteDate(DateOnly.FromDateTime(clock));

        var time = Reserve(9);
        WritePair(time, 'T', (uint)seconds / 3600);
        WritePair(time[3..], ':', (uint)seconds / 60 % 60);
        WritePair(time[6..], ':', (uint)seconds % 60);
        _length += time.Length;
        WriteFraction((uint)fraction, digits: 7);

        if (value.TotalOffsetMinutes == 0)
        {
            WriteRaw("Z\""u8);
            return;
        }

        uint minutes = (uint)Math.Abs(value.TotalOffsetMinutes);
        var offset = Reserve(7);
        WritePair(offset, value.TotalOffsetMinutes < 0 ? '-' : '+', minutes / 60);
        WritePair(offset[3..], ':', minutes % 60);
        offset[6] = (byte)'"';
        _length += offset.Length;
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
        var target = Reserve(11);

        // The century is written second, over the separator of the year within it.
        WritePair(target[2..], '0', (uint)year % 100);
        WritePair(target, '"', (uint)year / 100);
        WritePair(target[5..], '-', (uint)month);
        WritePair(target[8..], '-', (uint)day);
        _length += target.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WritePair(Span<byte> target, char separator, uint value)
    {
        (uint tens, uint units) = Math.DivRem(value, 10);
        target[2] = (byte)('0' + units);
        target[1] = (byte)('0' + tens);
        target[0] = (byte)separator;
    }

    /// <summary>Writes a point and the decimals without their trailing zeros, or nothing when all are zero.</summary>
    private void WriteFraction(uint fraction, int digits)
    {
        if (fraction == 0)
        {
            return;
        }

        for (; fraction % 10 == 0; fraction /= 10)
        {
            digits--;
        }

        var target = Reserve(digits + 1);
        target[0] = (byte)'.';
        for (int i = target.Length - 1; i > 0; i--)
        {
            (fraction, uint digit) = Math.DivRem(fraction, 10);
            target[i] = (byte)('0' + digit);
        }

        _length += target.Length;
    }

    private void WriteFormatted<T>(T value)
        where T : struct, IUtf8SpanFormattable
    {
        value.TryFormat(Reserve(MaxNumberLength), out int written, format: default, NumberFormatInfo.InvariantInfo);
        _length += written;
    }
}
