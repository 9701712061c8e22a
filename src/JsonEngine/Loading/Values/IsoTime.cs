using System.Runtime.CompilerServices;

namespace JsonEngine.Loading;

/// <summary>
/// Reads ISO 8601 times as programs really write them, to UTC ticks: a space for the T, any fraction, any zone or none, a
/// date alone. The minute and the rest are separate steps because neighbouring lines of a log share their minute.
/// </summary>
internal static class IsoTime
{
    /// <summary>The length of <c>2026-01-31T12:30</c>.</summary>
    public const int MinuteLength = 16;

    private const int DateLength = 10;
    private const long MaxTicks = 3_155_378_975_999_999_999;

    [MethodImpl(Hot.Path)]
    public static bool TryParse(ReadOnlySpan<byte> text, out long ticks) =>
        text.Length == DateLength
            ? TryParseDate(text, out ticks)
            : TryParseMinute(text, out ticks) && TryAddRest(text[MinuteLength..], ref ticks);

    [MethodImpl(Hot.Path)]
    public static bool TryParseMinute(ReadOnlySpan<byte> text, out long ticks)
    {
        ticks = 0;
        if (text.Length < MinuteLength || text[10] is not ((byte)'T' or (byte)' ' or (byte)'t') || text[13] != ':'
            || !TryParseDate(text, out ticks))
        {
            return false;
        }

        uint hour = Pair(text, 11), minute = Pair(text, 14);
        ticks += (hour * 60 + minute) * TimeSpan.TicksPerMinute;
        return hour < 24 && minute < 60;
    }

    /// <summary>Applies what follows the minute: seconds, a fraction and a zone, each of which may be absent.</summary>
    [MethodImpl(Hot.Path)]
    public static bool TryAddRest(ReadOnlySpan<byte> text, ref long ticks)
    {
        int index = 0;
        if (text is [(byte)':', _, _, ..])
        {
            uint second = Pair(text, 1);
            if (second > 60)
            {
                return false;
            }

            // A leap second has no tick of its own.
            ticks += Math.Min(second, 59) * TimeSpan.TicksPerSecond;
            index = 3;
            if (text.Length > 4 && text[3] is (byte)'.' or (byte)',' && JsonSyntax.IsDigit(text[4]))
            {
                for (index = 4; index < text.Length && JsonSyntax.IsDigit(text[index]); index++)
                {
                    ticks += index <= 10 ? (text[index] - '0') * Digits.PowersOfTen[10 - index] : 0;
                }
            }
        }

        return TryAddZone(text[index..], ref ticks) && (ulong)ticks <= MaxTicks;
    }

    [MethodImpl(Hot.Inline)]
    private static bool TryAddZone(ReadOnlySpan<byte> text, ref long ticks)
    {
        text = text is [(byte)' ', _, ..] ? text[1..] : text;
        if (text is not [(byte)'+' or (byte)'-', _, _, ..])
        {
            return text is [] or [(byte)'Z' or (byte)'z'] || text.SequenceEqual("UTC"u8) || text.SequenceEqual("GMT"u8);
        }

        uint hours = Pair(text, 1);
        uint minutes = text.Length == 3 ? 0 : text.Length == (text[3] == ':' ? 6 : 5) ? Pair(text, text.Length - 2) : 60;
        ticks -= (text[0] == '-' ? -1 : 1) * (hours * 60 + minutes) * TimeSpan.TicksPerMinute;
        return hours < 24 && minutes < 60;
    }

    [MethodImpl(Hot.Path)]
    private static bool TryParseDate(ReadOnlySpan<byte> text, out long ticks)
    {
        uint century = Pair(text, 0), years = Pair(text, 2), month = Pair(text, 5), day = Pair(text, 8);
        int year = (int)(century * 100 + years);
        bool isValid = text[4] is (byte)'-' or (byte)'/' && text[7] == text[4] && century < 100 && years < 100 && year > 0
            && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, (int)month);
        ticks = isValid ? new DateTime(year, (int)month, (int)day).Ticks : 0;
        return isValid;
    }

    // Two digits, or 100 if they are not.
    [MethodImpl(Hot.Inline)]
    private static uint Pair(ReadOnlySpan<byte> text, int index)
    {
        uint tens = (uint)(text[index] - '0'), ones = (uint)(text[index + 1] - '0');
        return tens <= 9 && ones <= 9 ? tens * 10 + ones : 100;
    }
}
