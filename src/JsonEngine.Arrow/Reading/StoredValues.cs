using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Arrow;

/// <summary>What becomes of values that the formats allow and JSON does not.</summary>
internal static class StoredValues
{
    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    public static long Signed(ColumnInfo column, ulong value) =>
        value <= long.MaxValue ? (long)value : throw new NotSupportedException($"The column '{column}' has an integer of 2^63 or more.");

    /// <summary>The ticks of a time that is counted from 1970 in some unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Ticks(ColumnInfo column, long time, long ticksPerUnit) =>
        time >= -TimeText.UnixEpochTicks / ticksPerUnit && time <= (DateTime.MaxValue.Ticks - TimeText.UnixEpochTicks) / ticksPerUnit
            ? TimeText.UnixEpochTicks + (time * ticksPerUnit)
            : throw new NotSupportedException($"The column '{column}' has a time outside the years 1 to 9999.");

    public static long TicksOfNanoseconds(long time) => TimeText.UnixEpochTicks + (time / 100) - (time % 100 < 0 ? 1 : 0);

    public static NotSupportedException Unsupported(ColumnInfo column, string type) =>
        new($"The column '{column}' has the type {type}. The other columns can be queried.");
}
