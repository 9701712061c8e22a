using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Arrow;

/// <summary>What becomes of values that the formats allow and JSON does not.</summary>
internal static class StoredValues
{
    private const double ExactIntegers = 1L << 53;

    public static double? Finite(double value) => double.IsFinite(value) ? value : null;

    /// <summary>The double nearest to a decimal. One division gives it if both sides are exact, and otherwise its digits do.</summary>
    public static double Decimal<T>(T units, int scale)
        where T : IBinaryInteger<T> =>
        double.CreateTruncating(units) is > -ExactIntegers and < ExactIntegers and var exact && scale is >= 0 and <= 22
            ? exact / Math.Pow(10, scale)
            : double.Parse(string.Create(CultureInfo.InvariantCulture, $"{units}E{-(long)scale}"), CultureInfo.InvariantCulture);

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
