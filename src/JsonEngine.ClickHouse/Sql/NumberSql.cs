using JsonEngine.Loading;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>SQL for arithmetic and times that answers as the local kernels do.</summary>
internal static class NumberSql
{
    private static readonly long Epoch = DateTime.UnixEpoch.Ticks;
    private static readonly long LastTick = DateTime.MaxValue.Ticks - Epoch;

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

    // A result that wrapped lies at least 2^64 from the floating one, which is never off by nearly so much.
    public static Scalar Checked(Arithmetic expr, Scalar left, Scalar right)
    {
        var result = Calculate(expr, left, right);
        string hasWrapped = $"(abs({left.AsDouble} {ExprText.Symbol(expr.Kind)} {right.AsDouble} - {result.AsDouble}) > 9e18)";
        return result with { Value = $"({result.Value} + throwIf({Dense(All(result.Present, hasWrapped)!)}))" };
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
        if (epoch.Type == ColumnType.Integer)
        {
            string whole = epoch.Value, ofNanoseconds = $"(intDiv({whole}, 100) - (modulo({whole}, 100) < 0))";
            return epoch.Then(
                ColumnType.Time, $"if({Fits(1e6)}, {whole} * multiIf({Fits(1)}, 10000000, {Fits(1e3)}, 10000, 10), {ofNanoseconds})");
        }

        string microseconds =
            $"round(multiIf({Fits(1)}, {number} * 1000000, {Fits(1e3)}, {number} * 1000, {Fits(1e6)}, {number}, {number} / 1000))";
        string ticks = $"(toInt64({microseconds}) * {Digits(TimeSpan.TicksPerMicrosecond)})";
        string isInRange = $"(abs({number}) <= {Number(long.MaxValue)} AND {ticks} >= {Digits(-Epoch)} AND {ticks} <= {Digits(LastTick)})";
        return new(ColumnType.Time, ticks, Any(epoch.Missing, Negate(isInRange)));

        string Fits(double perSecond) =>
            Dense($"({number} >= {Number(TimeText.MinUnixSeconds * perSecond)} "
                + $"AND {number} < {Number((TimeText.MaxUnixSeconds + 1) * perSecond)})");
    }

    public static Scalar Shift(Scalar time, long ticks) => time.Then(
        ColumnType.Time, $"least(greatest({time.Value} + {Integer(ticks)}, {Integer(-Epoch)}), {Integer(LastTick)})");

    public static Scalar Absolute(Scalar number) =>
        number with { Value = number.Type == ColumnType.Number ? $"abs({number.Value})" : $"toInt64(abs({number.Value}))" };

    // The server rounds a half to the even neighbour.
    public static Scalar Round(Round expr, Scalar number)
    {
        var (up, down) = expr.Decimals < 0 ? (Number(1), Number(expr.Scale)) : (Number(expr.Scale), Number(1));
        string scaled = $"({number.AsDouble} * {up} / {down})";
        string whole = $"(trunc({scaled}) + trunc(({scaled} - trunc({scaled})) * 2))";
        string rounded = $"if({Dense($"abs({scaled})")} < {Number(1L << 52)}, {whole} * {down} / {up} + 0.0, {number.AsDouble})";
        return number.Then(ColumnType.Number, rounded) with { IsComputed = true };
    }

    // ClickHouse has no exact fmod. Multiplying back is exact only for a divisor with few binary digits.
    private static string FloatingRemainder(Arithmetic expr, string a, string b) =>
        expr.Right is Literal { Value: not null } divisor && double.IsInteger(divisor.AsDouble() * 256)
            ? $"({a} - trunc({a} / {b}) * {b})"
            : throw Untranslatable.Because(expr, "it has no exact remainder of fractions. Divide by a whole constant, or use integers");
}
