using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using JsonEngine.Json;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Every way in which a time may be written, read to UTC ticks.</summary>
internal static class TimeText
{
    public const long MaxUnixSeconds = 253_402_300_799;
    public const long UnixEpochTicks = 621_355_968_000_000_000;
    public const long MinUnixSeconds = -UnixEpochTicks / TimeSpan.TicksPerSecond;

    private const int MaxLength = 100;
    private const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;

    // Forms that leave no doubt, but only count as a time where a schema says that the field is one.
    private static readonly string[] OtherFormats =
    [
        "yyyyMMdd'T'HHmmss.FFFFFFFK", "r", "ddd, d MMM yyyy HH:mm:ss K", "dd/MMM/yyyy:HH:mm:ss K",
        "yyyy-M-d H:mm:ss.FFFFFFFK", "yyyy/M/d H:mm:ss.FFFFFFFK", "yyyy-M-d", "yyyy/M/d", "d MMM yyyy", "d-MMM-yyyy", "MMM d, yyyy",
    ];

    /// <summary>Reads the forms that make an inferred column a time: the caller's format, or ISO 8601.</summary>
    [MethodImpl(Hot.Inline)]
    public static bool TryParseEvident(ReadOnlySpan<byte> text, string? format, out long ticks) =>
        (format is not null && TryParseExact(text, [format], out ticks)) || IsoTime.TryParse(text, out ticks);

    /// <summary>Reads the text of a field that is known to be a time.</summary>
    public static bool TryParse(ReadOnlySpan<byte> text, string? format, out long ticks)
    {
        text = text.Trim((byte)' ');
        return TryParseEvident(text, format, out ticks) || TryParseEpoch(text, out ticks) || TryParseExact(text, OtherFormats, out ticks);
    }

    /// <summary>
    /// The nanoseconds in the unit that a time since 1970 counts: the largest of seconds, milliseconds, microseconds and nanoseconds
    /// that keeps it within the years 1 to 9999. Zero if it is no count of 64 bits.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static long UnitOfEpoch(double epoch) => epoch switch
    {
        >= MinUnixSeconds and < MaxUnixSeconds + 1 => 1_000_000_000,
        >= MinUnixSeconds * 1e3 and < (MaxUnixSeconds + 1) * 1e3 => 1_000_000,
        >= MinUnixSeconds * 1e6 and < (MaxUnixSeconds + 1) * 1e6 => 1_000,
        >= long.MinValue and <= long.MaxValue => 1,
        _ => 0,
    };

    public static bool IsSeconds(double epoch) => UnitOfEpoch(epoch) == 1_000_000_000;

    [MethodImpl(Hot.Inline)]
    public static long TicksOfEpoch(long epoch) => UnitOfEpoch(epoch) is > 1 and var unit
        ? Math.Max(UnixEpochTicks + (epoch * (unit / 100)), 0)
        : UnixEpochTicks + (epoch / 100) - (epoch % 100 < 0 ? 1 : 0);

    [MethodImpl(Hot.Path)]
    public static bool TryParseEpoch(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (!JsonNumber.TryParse(text, out var number) || UnitOfEpoch(number.Value) is not (> 0 and var unit))
        {
            return false;
        }

        // A double would turn 1700000000.123 into .1229999.
        ticks = number.Whole is { } whole
            ? TicksOfEpoch(whole)
            : UnixEpochTicks + (long)(decimal.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture) * unit / 100);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;
    }

    /// <summary>Whether a text starts like 01/02/2026, which is in January for some and in February for others.</summary>
    public static bool MaySwapDayAndMonth(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart((byte)' ');
        for (int part = 0; part < 2; part++)
        {
            int digits = text.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
            if (digits is not (1 or 2) || text[digits] is not ((byte)'/' or (byte)'.' or (byte)'-'))
            {
                return false;
            }

            text = text[(digits + 1)..];
        }

        return text is [>= (byte)'0' and <= (byte)'9', >= (byte)'0' and <= (byte)'9', ..];
    }

    private static bool TryParseExact(ReadOnlySpan<byte> text, string[] formats, out long ticks)
    {
        Span<char> characters = stackalloc char[MaxLength];
        DateTimeOffset time = default;
        bool isTime = Encoding.UTF8.TryGetChars(text, characters, out int length)
            && DateTimeOffset.TryParseExact(characters[..length], formats, CultureInfo.InvariantCulture, Styles, out time);
        ticks = time.UtcTicks;
        return isTime;
    }
}
