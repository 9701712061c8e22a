using System.Globalization;

namespace JsonEngine.Querying.Text;

internal static class Durations
{
    /// <summary>Reads a positive number and a unit: ms, s, m, h, d or w.</summary>
    public static bool TryParse(string text, out TimeSpan duration)
    {
        int unitStart = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        long unit = text[unitStart..] switch
        {
            "ms" => TimeSpan.TicksPerMillisecond,
            "s" => TimeSpan.TicksPerSecond,
            "m" or "min" => TimeSpan.TicksPerMinute,
            "h" => TimeSpan.TicksPerHour,
            "d" => TimeSpan.TicksPerDay,
            "w" => 7 * TimeSpan.TicksPerDay,
            _ => 0,
        };
        _ = double.TryParse(text.AsSpan(0, unitStart), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double count);
        duration = TimeSpan.FromTicks(count * unit <= DateTime.MaxValue.Ticks ? (long)Math.Round(count * unit) : 0);
        return duration > TimeSpan.Zero;
    }
}
