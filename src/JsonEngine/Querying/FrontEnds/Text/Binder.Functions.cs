using System.Text.RegularExpressions;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

// The functions of a single row.
internal partial class Binder
{
    private Expr Call(CallSyntax call) => (call.Filter is null ? call.Name : "", call.Arguments) switch
    {
        ("number", [var value]) => ConvertToNumber(value),
        ("text", [var value]) => ConvertToText(Bind(value)),
        ("time", [var value]) => ConvertToTime(value),
        ("coalesce", [_, ..] values) => Alike(values).Reverse().Aggregate((fallback, value) => new Coalesce(value, fallback)),
        ("if", [var condition, var value]) => new Conditional(Condition(condition), Alike([value])[0], Missing),
        ("if", [var condition, .. [_, _] values]) when Alike(values) is var arms => new Conditional(Condition(condition), arms[0], arms[1]),
        ("lower" or "upper", [var text]) => new ChangeCase(Text(text), ToUpper: call.Name == "upper"),
        ("extract", [var text, var pattern]) => new Extract(Text(text), Pattern(pattern)),
        ("length", [var value]) => new Length(Typed(value, "text or an array", type => type.IsText() || type == ColumnType.List)),
        ("abs", [var number]) => new Absolute(Number(number)),
        ("round", [var number]) => Rounded(Number(number), 0),
        ("round", [var number, LiteralSyntax { Value: { Type: ColumnType.Integer, Value: long decimals } }])
            when decimals is >= -Round.MostDecimals and <= Round.MostDecimals => Rounded(Number(number), (int)decimals),
        ("now", []) => new Literal(ColumnType.Time, context.Now),
        ("bucket", [var time, DurationSyntax width]) => Exprs.Bucket(Time(time), width.Value),
        ("date_trunc", [var unit, var time]) => Truncate(unit, time),
        _ when MetricBinder.IsMetric(call) =>
            throw call.Place.Error($"{call.Name} is a metric, which cannot stand here; give it a name as a metric and use that name"),
        _ => throw call.Place.Error(Advice.OnCall(call)),
    };

    private static Expr Rounded(Expr number, int decimals) =>
        number.Type == ColumnType.Integer && decimals >= 0 ? number : new Round(number, decimals);

    private Expr ConvertToText(Expr value) => IsAlwaysMissing(value) ? Missing : new ToText(AsSingle(value), context.Settings.Zone);

    private Expr ConvertToNumber(Syntax syntax) => Bind(syntax) switch
    {
        var value when IsAlwaysMissing(value) => Literal.Of((double?)null),
        { Type: ColumnType.Boolean } flag => new Arithmetic(ColumnType.Integer, ArithmeticKind.Add, flag, Literal.Of(0)),
        { Type: ColumnType.Time } time => new Elapsed(time, Literal.Of(DateTimeOffset.UnixEpoch)),
        var text when text.Type.IsText() => new ToNumber(text, context.FailuresOf("number", text)),
        var value => Fit(value, syntax.Place, "a single value", Exprs.IsNumeric),
    };

    /// <summary>Values of which one is to stand for another.</summary>
    private Expr[] Alike(Syntax[] syntaxes)
    {
        Expr[] values = [.. syntaxes.Select(BindValue).Select(value => IsAlwaysMissing(value) ? Missing : AsSingle(value))];
        bool hasTimes = Array.Exists(values, value => value.Type == ColumnType.Time);
        var model = Array.Find(values, value => hasTimes ? value.Type == ColumnType.Time : !IsAlwaysMissing(value));
        foreach (var (index, value) in values.Index())
        {
            var place = syntaxes[index].Place;
            values[index] = model is null ? value
                : hasTimes ? AsTime(value, place)
                : IsAlwaysMissing(value) ? new Literal(Blend.TypeOf(model, model), null)
                : Blend.CommonType(model, value) is not null ? value
                : throw place.Error(
                    $"These must be of one kind, but {Advice.Describe(model)} and {Advice.Describe(value)}; use text(x) or number(x)");
        }

        return model is null ? [.. values.Select(_ => Literal.Of((double?)null))] : values;
    }

    private static TextPattern Pattern(Syntax syntax)
    {
        if (syntax is not LiteralSyntax { Value.Value: string pattern })
        {
            throw syntax.Place.Error("A regular expression goes in single quotes");
        }

        try
        {
            // .NET would take [[:digit:]] for a class of those letters.
            return PosixClass().IsMatch(pattern)
                ? throw syntax.Place.Error(@"There are no classes such as [:digit:]; write \d, \w, \s or a range")
                : new TextPattern(pattern);
        }
        catch (ArgumentException error)
        {
            throw syntax.Place.Error(error.Message.TrimEnd('.'));
        }
        catch (NotSupportedException)
        {
            throw syntax.Place.Error(
                "A regular expression runs in linear time, so it cannot look ahead or behind, refer back, or repeat thousands of times; " +
                "join several with 'and' and 'not matches', or take a part with extract");
        }
    }

    [GeneratedRegex(@"\[:[a-z]+:\]")]
    private static partial Regex PosixClass();
}
