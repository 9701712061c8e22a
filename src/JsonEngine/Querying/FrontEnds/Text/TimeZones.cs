using System.Text;
using JsonEngine.Json;

namespace JsonEngine.Querying.Text;

internal static class TimeZones
{
    /// <summary>Reads the name of a zone, an offset such as <c>+05:30</c>, or <c>local</c>. Null if it is none of these.</summary>
    public static TimeZoneInfo? Find(string name) =>
        name.Equals("local", StringComparison.OrdinalIgnoreCase) ? TimeZoneInfo.Local
        : IsoTime.TryParseZone(Encoding.UTF8.GetBytes(name), out long? offset)
            && Math.Abs(offset ?? long.MaxValue) <= 14 * TimeSpan.TicksPerHour
            ? offset == 0 ? TimeZoneInfo.Utc : TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromTicks(offset!.Value), name, name)
        : TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone
        : null;
}
