using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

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

    public static bool IsDecimal<T>() => Is<T, decimal>();

    /// <summary>Null for a value of another type than text and those of <see cref="TypeOf"/>.</summary>
    public static Literal? ToLiteral<T>(T value) => TypeOf<T>() switch
    {
        ColumnType.Boolean => Literal.Of(As<T, bool>(value)),
        ColumnType.Integer => Literal.Of(ToStored<T, long>(value)),
        ColumnType.Number => Literal.Of(As<T, double>(value)),
        ColumnType.Time => Literal.Of(As<T, DateTimeOffset>(value)),
        _ => typeof(T) == typeof(string) ? Literal.Of((string?)(object?)value) : null,
    };

    /// <summary>A value as the type that a chunk holds it in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TStored? ToStored<T, TStored>(T value)
        where TStored : struct, INumber<TStored> =>
        Is<T, bool>() ? As<T, bool>(value) is { } flag ? TStored.CreateTruncating(flag ? 1 : 0) : null
        : Is<T, int>() ? As<T, int>(value) is { } narrow ? TStored.CreateTruncating(narrow) : null
        : Is<T, decimal>() ? As<T, decimal>(value) is { } exact ? TStored.CreateTruncating(PackedDecimals.Pack(exact)) : null
        : Is<T, DateTimeOffset>() ? As<T, DateTimeOffset>(value) is { } time ? TStored.CreateTruncating(TicksOf(time)) : null
        : As<T, TStored>(value);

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

        if (Is<T, decimal>())
        {
            bool isExact = decimal.TryParse(((TextChunk)figures).GetUtf8(row), CultureInfo.InvariantCulture, out decimal exact);
            value = From<T, decimal>(exact);
            return isExact;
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
            : Is<T, bool>() ? From<T, bool>(whole != 0)
            : From<T, DateTimeOffset>(new(whole, TimeSpan.Zero));
        return !Is<T, int>() || whole == (int)whole;
    }

    // The plan would lose an offset, so LINQ to Objects has to take over.
    private static long TicksOf(DateTimeOffset time) =>
        time.TotalOffsetMinutes == 0 ? time.UtcTicks : throw new NotSupportedException("A computed time is not in UTC.");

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
