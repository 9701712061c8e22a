using JsonEngine.Json;

namespace JsonEngine.Validation;

/// <summary>Dates and times as RFC 3339 writes them: of the forms that <see cref="IsoTime"/> reads, only the complete ones.</summary>
internal static class TimeFormats
{
    private const int ClockLength = 5;

    public static bool IsDateTime(ReadOnlySpan<byte> text) =>
        text.Length > 11 && text[10] is (byte)'T' or (byte)'t' && IsDate(text[..10]) && IsTime(text[11..]);

    public static bool IsDate(ReadOnlySpan<byte> text) =>
        text.Length == IsoTime.DateLength && text[4] == '-' && IsoTime.TryParseDate(text, out _);

    public static bool IsTime(ReadOnlySpan<byte> text)
    {
        long minute = 0, seconds = 0;
        if (text.Length < 9 || text[8] == ',' || !IsoTime.TryAddClock(text, ref minute))
        {
            return false;
        }

        int length = IsoTime.AddSeconds(text[ClockLength..], ref seconds);
        var zone = text[(ClockLength + length)..];
        if (length == 0 || zone is not ([_] or [(byte)'+' or (byte)'-', _, _, _, _, _]) || !IsoTime.TryParseZone(zone, out long? offset))
        {
            return false;
        }

        // A leap second only ever ends the last minute of a UTC day.
        return text[6] != '6' || (minute - offset + TimeSpan.TicksPerMinute) % TimeSpan.TicksPerDay == 0;
    }
}
