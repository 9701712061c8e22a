using JsonEngine.Querying;
using JsonEngine.Querying.Functions;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>SQL for the periods of a calendar. The rules of a zone whose clocks change are the server's own.</summary>
internal static class CalendarSql
{
    private const long Second = TimeSpan.TicksPerSecond;

    // The server's calendar wraps around outside 1970 to 2105, and a period may begin a year before its time.
    private static readonly long First = new DateTime(1971, 1, 2).Ticks - DateTime.UnixEpoch.Ticks;
    private static readonly long Last = new DateTime(2105, 1, 1).Ticks - DateTime.UnixEpoch.Ticks;

    public static Scalar Start(CalendarStart expr, Scalar time)
    {
        bool isFixed = expr.Zone.GetAdjustmentRules().Length == 0;
        long shift = isFixed ? expr.Zone.BaseUtcOffset.Ticks : 0;
        if (isFixed && expr.Unit <= CalendarUnit.Week)
        {
            long length =
                expr.Unit == CalendarUnit.Hour ? TimeSpan.TicksPerHour : TimeSpan.TicksPerDay * (expr.Unit == CalendarUnit.Day ? 1 : 7);
            string sinceYearOne = $"({time.Value} + {Integer(DateTime.UnixEpoch.Ticks + shift + length)})";
            return time.Then(
                ColumnType.Time,
                    $"greatest({time.Value} - modulo({sinceYearOne}, {Integer(length)}), {Integer(-DateTime.UnixEpoch.Ticks)})");
        }

        string zone = Quote(isFixed ? "UTC" : NameOf(expr));
        string isOutside = All(time.Present, $"({time.Value} < {Digits(First)} OR {time.Value} >= {Digits(Last)})")!;
        string seconds = $"intDiv({time.Value} + {Integer(shift)} + throwIf({Dense(isOutside)}), {Digits(Second)})";
        string moment = $"toDateTime(toUInt32({seconds}), {zone})";
        string start = expr.Unit switch
        {
            CalendarUnit.Hour => $"{seconds} - toMinute({moment}) * 60 - toSecond({moment})",
            CalendarUnit.Day => $"toStartOfDay({moment})",
            CalendarUnit.Week => $"toDateTime(toMonday({moment}), {zone})",
            _ => $"toDateTime(toStartOf{expr.Unit}({moment}), {zone})",
        };
        return time.Then(ColumnType.Time, $"(toInt64({start}) * {Digits(Second)} - {Integer(shift)})");
    }

    private static string NameOf(CalendarStart expr) => expr.Zone.HasIanaId ? expr.Zone.Id
        : TimeZoneInfo.TryConvertWindowsIdToIanaId(expr.Zone.Id, out string? name) ? name
        : throw Untranslatable.Because(expr, "the server knows time zones only by their IANA names, such as Europe/Berlin");
}
