using JsonEngine.Loading;
using JsonEngine.Querying.Plan;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>SQL for arithmetic and times that answers as the local kernels do.</summary>
internal static class NumberSql
{
    private static readonly long Epoch = DateTime.UnixEpoch.Ticks;

    public static Scalar Calculate(Arithmetic expr, Scalar left, Scalar right)
    {
        string? missing = Any(left.Missing, right.Missing);
        if (expr.Type == ColumnType.Number)
        {
            string value = expr.Kind == ArithmeticKind.Remainder
                ? FloatingRemainder(expr, left.AsDouble, right.AsDouble)
                : $"({left.AsDouble} {ExprText.Symbol(expr.Kind)} {right.AsDouble})";
            return new(expr.Type, value, missing) { IsComputed = true };
        }

        string a = left.Value, b = right.Value;
        if (expr.Kind is not (ArithmeticKind.Divide or ArithmeticKind.Remainder))
        {
            return new(expr.Type, $"({a} {ExprText.Symbol(expr.Kind)} {b})", missing);
        }

        if (expr.Right is Literal { Value: > 0L })
        {
            return new(expr.Type, expr.Kind == ArithmeticKind.Divide ? $"intDiv({a}, {b})" : $"modulo({a}, {b})", missing);
        }

        // The server throws on a zero divisor, and on the least integer over -1, even in a branch that is not taken.
        string divisor = $"if({Dense(b)} IN (0, -1), {Integer(1)}, {b})";
        string result = expr.Kind == ArithmeticKind.Divide ? $"(intDiv({a}, {divisor}) * if({b} = -1, -1, 1))" : $"modulo({a}, {divisor})";
        return new(expr.Type, result, Any(missing, $"({b} = 0)"));
    }

    public static Scalar Bucket(Scalar time, long ticks)
    {
        string width = Integer(ticks);
        return time.Then(
            ColumnType.Time, $"greatest({time.Value} - modulo(modulo({time.Value}, {width}) + {width}, {width}), {Integer(-Epoch)})");
    }

    /// <summary>See <see cref="EpochTime.TicksOf"/>.</summary>
    public static Scalar ToTime(Scalar epoch)
    {
        string number = epoch.AsDouble;
        string isSeconds = $"{number} >= {Digits(TimeText.MinUnixSeconds)} AND {number} < {Digits(TimeText.MaxUnixSeconds + 1)}";
        string microseconds = $"round({number} * if({isSeconds}, 1000000, 1000))";
        string ticks = $"(toInt64({microseconds}) * {Digits(TimeSpan.TicksPerMicrosecond)})";
        string isInRange =
            $"(abs({microseconds}) < 3e17 AND {ticks} >= {Digits(-Epoch)} AND {ticks} <= {Digits(DateTime.MaxValue.Ticks - Epoch)})";
        return new(ColumnType.Time, ticks, Any(epoch.Missing, Negate(isInRange)));
    }

    // ClickHouse has no exact fmod. Multiplying back is exact only for a divisor with few binary digits.
    private static string FloatingRemainder(Arithmetic expr, string a, string b) =>
        expr.Right is Literal { Value: not null } divisor && double.IsInteger(divisor.AsDouble() * 256)
            ? $"({a} - trunc({a} / {b}) * {b})"
            : throw Untranslatable.Because(expr, "it has no exact remainder of fractions. Divide by a whole constant, or use integers");
}
