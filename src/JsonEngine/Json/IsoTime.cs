using System.Runtime.CompilerServices;

namespace JsonEngine.Json;

/// <summary>
/// Reads ISO 8601 times as programs really write them: a space for the T, any fraction, any zone or none, a date alone. The pieces
/// are separate steps because neighbouring lines of a log share their minute, and because validation takes fewer forms of each.
/// </summary>
internal static class IsoTime
{
    /// <summary>The length of <c>2026-01-31</c>.</summary>
    public const int DateLength = 10;

    /// <summary>The length of <c>2026-01-31T12:30</c>.</summary>
    public const int MinuteLength = 16;

    private const long MaxTicks = 3_155_378_975_999_999_999;
    private const long TicksPer400Years = 146_097 * TimeSpan.TicksPerDay;

    // AggressiveOptimization, which the analyzers' framework has no name for.
    private const MethodImplOptions Hot = (MethodImplOptions)512;

    /// <summary>Reads to UTC ticks. A time with no zone is in UTC.</summary>
    [MethodImpl(Hot)]
    public static bool TryParse(ReadOnlySpan<byte> text, out long ticks) => TryParse(text, out ticks, out _);

    /// <summary>Also gives the zone's offset in ticks, if the text has one.</summary>
    [MethodImpl(Hot)]
    public static bool TryParse(ReadOnlySpan<byte> text, out long ticks, out long? offset)
    {
        offset = null;
        return text.Length == DateLength
            ? TryParseDate(text, out ticks) && ticks >= 0
            : TryParseMinute(text, out ticks) && TryAddRest(text[MinuteLength..], ref ticks, out offset);
    }

    [MethodImpl(Hot)]
    public static bool TryParseMinute(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        return text.Length >= MinuteLength && text[DateLength] is (byte)'T' or (byte)' ' or (byte)'t'
            && TryParseDate(text, out ticks) && ticks >= 0 && TryAddClock(text[(DateLength + 1)..], ref ticks);
    }

    /// <summary>Applies what follows the minute: seconds, a fraction and a zone, each of which may be absent.</summary>
    [MethodImpl(Hot)]
    public static bool TryAddRest(ReadOnlySpan<byte> text, ref long ticks, out long? offset)
    {
        bool hasZoneOrEnds = TryParseZone(text[AddSeconds(text, ref ticks)..], out offset);
        ticks -= offset.GetValueOrDefault();
        return hasZoneOrEnds && (ulong)ticks <= MaxTicks;
    }

    /// <summary>Reads the first ten bytes. The year 0 gives negative ticks.</summary>
    [MethodImpl(Hot)]
    public static bool TryParseDate(ReadOnlySpan<byte> text, out long ticks)
    {
        uint century = Pair(text, 0), years = Pair(text, 2), month = Pair(text, 5), day = Pair(text, 8);

        // The calendar repeats every 400 years.
        int written = (int)(century * 100 + years), year = written == 0 ? 400 : written;
        bool isValid = text[4] is (byte)'-' or (byte)'/' && text[7] == text[4] && century < 100 && years < 100
            && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, (int)month);
        ticks = isValid ? new DateTime(year, (int)month, (int)day).Ticks - (written == 0 ? TicksPer400Years : 0) : 0;
        return isValid;
    }

    /// <summary>Reads the first five bytes as an hour and a minute.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryAddClock(ReadOnlySpan<byte> text, ref long ticks)
    {
        uint hour = Pair(text, 0), minute = Pair(text, 3);
        ticks += (hour * 60 + minute) * TimeSpan.TicksPerMinute;
        return text[2] == ':' && hour < 24 && minute < 60;
    }

    /// <summary>Reads a colon, seconds and any fraction, and returns how many bytes they take: zero if they are not there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int AddSeconds(ReadOnlySpan<byte> text, ref long ticks)
    {
        if (text is not [(byte)':', _, _, ..] || Pair(text, 1) is not (<= 60 and var second))
        {
            return 0;
        }

        int index = 3;
        long sinceMinute = second * TimeSpan.TicksPerSecond;
        if (text.Length > 4 && text[3] is (byte)'.' or (byte)',' && IsDigit(text[4]))
        {
            ReadOnlySpan<int> ticksOfDecimal = [1_000_000, 100_000, 10_000, 1_000, 100, 10, 1];
            for (index = 4; index < text.Length && IsDigit(text[index]); index++)
            {
                sinceMinute += index - 4 < ticksOfDecimal.Length ? (text[index] - '0') * ticksOfDecimal[index - 4] : 0;
            }
        }

        // A leap second has no ticks of its own. As the last tick of its minute, it keeps its place in the order.
        ticks += Math.Min(sinceMinute, TimeSpan.TicksPerMinute - 1);
        return index;
    }

    /// <summary>Reads all of the text as a zone. An empty one is fine, and has no offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseZone(ReadOnlySpan<byte> text, out long? offset)
    {
        text = text is [(byte)' ', _, ..] ? text[1..] : text;
        if (text is not [(byte)'+' or (byte)'-', _, _, ..])
        {
            offset = text.IsEmpty ? null : 0;
            return text is [] or [(byte)'Z' or (byte)'z'] || text.SequenceEqual("UTC"u8) || text.SequenceEqual("GMT"u8);
        }

        uint hours = Pair(text, 1);
        uint minutes = text.Length == 3 ? 0 : text.Length == (text[3] == ':' ? 6 : 5) ? Pair(text, text.Length - 2) : 60;
        offset = (text[0] == '-' ? -1 : 1) * (hours * 60 + minutes) * TimeSpan.TicksPerMinute;
        return hours < 24 && minutes < 60;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsDigit(byte value) => (uint)(value - '0') <= 9;

    // Two digits, or 100 if they are not.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Pair(ReadOnlySpan<byte> text, int index)
    {
        uint tens = (uint)(text[index] - '0'), ones = (uint)(text[index + 1] - '0');
        return tens <= 9 && ones <= 9 ? tens * 10 + ones : 100;
    }
}
