using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Querying.Linq;

/// <summary>Converts between the C# types that LINQ aggregates and the plan's values. The compiler keeps one arm of each method.</summary>
internal static class PlainValues
{
    public static ColumnType? TypeOf<T>() =>
        Is<T, bool>() ? ColumnType.Boolean
        : Is<T, int>() || Is<T, long>() ? ColumnType.Integer
        : Is<T, double>() ? ColumnType.Number
        : Is<T, DateTimeOffset>() ? ColumnType.Time
        : null;

    public static long? ToWhole<T>(T value) =>
        Is<T, bool>() ? As<T, bool>(value) is { } flag ? flag ? 1 : 0 : null
        : Is<T, int>() ? As<T, int>(value)
        : As<T, long>(value);

    public static double? ToNumber<T>(T value) => As<T, double>(value);

    /// <summary>
    /// False where LINQ to Objects would throw: there is no value and the type is not nullable, or the value does not fit.
    /// </summary>
    public static bool TryRead<T>(Chunk figures, int row, out T value)
    {
        value = default!;
        if (figures.IsNull(row))
        {
            return default(T) is null;
        }

        var numbers = (NumericChunk)figures;
        if (Is<T, double>())
        {
            value = From<T, double>(numbers.GetDouble(row));
            return true;
        }

        return TryConvert(numbers.GetInt64(row), out value);
    }

    public static bool TryConvert<T>(long whole, out T value)
    {
        value = Is<T, int>() ? From<T, int>((int)whole)
            : Is<T, long>() ? From<T, long>(whole)
            : From<T, DateTimeOffset>(new(whole, TimeSpan.Zero));
        return !Is<T, int>() || whole == (int)whole;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Is<T, TValue>()
        where TValue : struct => typeof(T) == typeof(TValue) || typeof(T) == typeof(TValue?);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TValue? As<T, TValue>(T value)
        where TValue : struct => typeof(T) == typeof(TValue) ? Unsafe.BitCast<T, TValue>(value) : Unsafe.BitCast<T, TValue?>(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T From<T, TValue>(TValue value)
        where TValue : struct => typeof(T) == typeof(TValue) ? Unsafe.BitCast<TValue, T>(value) : Unsafe.BitCast<TValue?, T>(value);
}
