using System.Runtime.CompilerServices;

namespace JsonEngine.Validation;

/// <summary>Dates and times as RFC 3339 writes them.</summary>
internal static class TimeFormats
{
    private const int MinutesPerDay = 24 * 60;

    // Above the range of every field, even as half of a year.
    private const int NotDigits = 10_000;

    public static bool IsDateTime(ReadOnlySpan<byte> text) =>
        text.Length > 11 && text[10] is (byte)'T' or (byte)'t' && IsDate(text[..10]) && IsTime(text[11..]);

    public static bool IsDate(ReadOnlySpan<byte> text)
    {
        if (text.Length != 10 || text[4] != '-' || text[7] != '-')
        {
            return false;
        }

        int year = (TwoDigits(text, 0) * 100) + TwoDigits(text, 2);
        int month = TwoDigits(text, 5);
        int day = TwoDigits(text, 8);

        // The calendar repeats every 400 years, which also gives the year 0 its leap day.
        return year <= 9999 && month is >= 1 and <= 12 && day >= 1 && (day <= 28 || day <= DateTime.DaysInMonth(400 + (year % 400), month));
    }

    public static bool IsTime(ReadOnlySpan<byte> text)
    {
        if (text.Length < 9 || text[5] != ':' || !TryReadMinutes(text, out int minutes))
        {
            return false;
        }

        int end = 8;
        if (text[end] == '.')
        {
            do
            {
                end++;
            }
            while (end < text.Length && Utf8Text.IsDigit(text[end]));
        }

        if (end == 9 || !TryReadOffset(text[end..], out int offset))
        {
            return false;
        }

        // A leap second only ever ends the last minute of a UTC day.
        int second = TwoDigits(text, 6);
        return second < 60 || (second == 60 && (minutes - offset + MinutesPerDay) % MinutesPerDay == MinutesPerDay - 1);
    }

    private static bool TryReadOffset(ReadOnlySpan<byte> text, out int minutes)
    {
        if (text is [(byte)'+' or (byte)'-', _, _, _, _, _] && TryReadMinutes(text[1..], out minutes))
        {
            minutes = text[0] == '-' ? -minutes : minutes;
            return true;
        }

        minutes = 0;
        return text is [(byte)'Z' or (byte)'z'];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadMinutes(ReadOnlySpan<byte> text, out int minutes)
    {
        int hour = TwoDigits(text, 0);
        int minute = TwoDigits(text, 3);
        minutes = (hour * 60) + minute;
        return text[2] == ':' && hour < 24 && minute < 60;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<byte> text, int start) =>
        Utf8Text.IsDigit(text[start]) && Utf8Text.IsDigit(text[start + 1]) ? ((text[start] - '0') * 10) + text[start + 1] - '0' : NotDigits;
}
