using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;
using static JsonEngine.ClickHouse.Sql.SqlText;

namespace JsonEngine.ClickHouse.Sql;

/// <summary>
/// Translates one aggregate. The server's own aggregate functions go into the grouping query, where calls that need the same one
/// share it, and the figure is an expression over their results in the query around it.
/// </summary>
internal sealed class AggregateSql
{
    // The bits of a double that an approximate percentile rounds away; see QuantileSketch.
    private const long DroppedBits = 1L << 45;

    private readonly AggregateCall _call;
    private readonly AliasList _states;
    private readonly Scalar _argument;
    private readonly SqlColumn? _structured;
    private readonly string? _condition;
    private readonly string? _rank;
    private readonly Scalar? _key;

    public AggregateSql(AggregateCall call, ExprSql rows, AliasList states, string? rank)
    {
        (_call, _states, _rank) = (call, states, rank);
        var (argument, key) = call.Argument is KeyedValue pair ? (pair.Value, pair.Key) : (call.Argument, null);
        _key = key is null ? null : rows.Value(key);
        _structured = argument is null ? null : rows.Structured(argument);
        _argument = argument is null ? new(ColumnType.Integer, "1") : rows.Value(argument);
        _condition = All(call.Filter is null ? null : rows.Condition(call.Filter), _argument.Present, _key?.Present);
    }

    private string Count => _states.Add(_condition is null ? "toInt64(count())" : $"toInt64(countIf({Dense(_condition)}))");

    private string FloatingSum => _states.Add(Call("sum", _argument.AsDouble));

    private string WrappingSum => _states.Add(Call("sum", $"toInt64({_argument.Value})"));

    // A sum that wrapped lies 2^64 from the floating one, which is never off by nearly so much.
    private string HasWrapped => $"abs({FloatingSum} - {WrappingSum}) > 9e18";

    public Scalar Figure(bool isRecent) => (_call.Kind, _argument.Type) switch
    {
        (AggregateKind.Count, _) => new(_call.Type, Count),
        (AggregateKind.Sum, ColumnType.Number) => new(_call.Type, FloatingSum) { IsComputed = true },
        (AggregateKind.Sum, _) => new(_call.Type, $"({WrappingSum} + throwIf({HasWrapped}))"),
        (AggregateKind.Average, ColumnType.Number) => OfSome($"({FloatingSum} / {Count})"),
        (AggregateKind.Average, _) => OfSome($"(if({HasWrapped}, {FloatingSum}, toFloat64({WrappingSum})) / {Count})"),
        (AggregateKind.Min, _) => OfSome(Extreme("min")),
        (AggregateKind.Max, _) => OfSome(Extreme("max")),
        (AggregateKind.StandardDeviation, _) => OfSome(_states.Add(StandardDeviation(isRecent)), atLeast: 2),

        // The server's interpolation makes NaN of an infinite neighbour.
        (AggregateKind.Percentile, _) when isRecent && !_argument.IsComputed =>
            OfSome(_states.Add(Call("quantileExactInclusive", _argument.AsDouble, $"({Number(_call.Percent / 100)})"))),
        (AggregateKind.Percentile, _) => OfSome(ExactPercentile()),
        (AggregateKind.ApproximatePercentile, _) => OfSome(ApproximatePercentile()),
        (AggregateKind.CountDistinct, _) => Distinct("uniqExact"),
        (AggregateKind.ApproximateCountDistinct, _) => Distinct("uniqCombined"),
        (_, not ColumnType.Json) when _call.PicksRow => OfSome(_states.Add(Pick())),
        _ => throw Untranslatable.Unknown(_call),
    };

    private Scalar OfSome(string value, int atLeast = 1) => new(_call.Type, value, $"({Count} < {Digits(atLeast)})") { IsComputed = true };

    private string Call(
        string function, string value, string parameters = "", string? only = null) => All(_condition, only) is { } condition
        ? $"{function}If{parameters}({Dense(value)}, {Dense(condition)})"
        : $"{function}{parameters}({Dense(value)})";

    private Scalar Distinct(string function)
    {
        string value = _structured?.Parts.ToList() is [_, _, ..] parts
            ? $"toString(tuple({string.Join(", ", parts)}))"
            : _argument.Canonical;
        return new(_call.Type, _states.Add($"toInt64({Call(function, value)})"));
    }

    private string Extreme(string function)
    {
        string value = _argument.Value;
        if (_argument.Type.IsText())
        {
            return TextSql.FromSortable(_states.Add(Call(function, TextSql.Sortable(value))));
        }

        if (_argument is not { Type: ColumnType.Number, IsComputed: true })
        {
            return _states.Add(Call(function, value));
        }

        // As in LINQ, NaN is less than every number.
        string nans = _states.Add(Call("sum", $"isNaN({value})")), number = _states.Add(
            Call(function, value, only: Negate($"isNaN({value})")));
        return $"if({(function == "min" ? $"{nans} > 0" : $"{nans} = {Count}")}, nan, {number})";
    }

    // Among equal keys the first row counts, so a greatest key is sought as the least of the reversed order.
    private string Pick()
    {
        string order = (_call.Kind, _key) switch
        {
            (_, null) => _rank!,
            (_, { Type: ColumnType.Number, IsComputed: true }) or (AggregateKind.ArgMax, { Type: ColumnType.Text or ColumnType.Json }) =>
                throw Untranslatable.Because(_call.Argument!, "the key of a pick must be a column of numbers or times there"),
            (AggregateKind.ArgMin, var key) => $"tuple({Dense(key.Type.IsText() ? TextSql.Sortable(key.Value) : key.Value)}, {_rank})",
            (_, var key) => $"tuple({Dense(key.Type == ColumnType.Number ? $"-({key.Value})" : $"bitNot(toInt64({key.Value}))")}, {_rank})",
        };
        string function = _call.Kind == AggregateKind.Last ? "argMax" : "argMin", arguments = $"{Dense(_argument.Value)}, {order}";
        return _condition is null ? $"{function}({arguments})" : $"{function}If({arguments}, {Dense(_condition)})";
    }

    // An old server cannot read a shard's state of the stable function, and the plain one loses its digits around a large mean.
    private string StandardDeviation(bool isRecent) =>
        isRecent
            ? Call("stddevSampStable", _argument.AsDouble)
            : $"arrayReduce('stddevSampStable', {Call("groupArray", _argument.AsDouble)})";

    private string ExactPercentile()
    {
        string sorted = _states.Add($"arraySort({Call("groupArray", _argument.AsDouble)})");
        return Interpolate(rank => $"{sorted}[{rank} + 1]");
    }

    // The same rounded values as locally, counted in a map whose keys are their leading bits.
    private string ApproximatePercentile()
    {
        string value = _argument.AsDouble, bits = $"reinterpretAsInt64(reinterpretAsString(abs({value})))";
        string key = $"intDiv({bits} + {Digits(DroppedBits / 2)}, {Integer(DroppedBits)}) * if({value} < 0, -1, 1)";
        string map = Call("sumMap", $"{Dense($"[{key}]")}, [toUInt64(1)]");
        string keys = _states.Add($"tupleElement({map}, 1)"), totals = _states.Add($"arrayCumSum(tupleElement({map}, 2))");
        return Interpolate(rank =>
        {
            string found = $"{keys}[arrayFirstIndex(_total -> _total > {rank}, {totals})]";
            return $"(reinterpretAsFloat64(reinterpretAsString(abs({found}) * {Digits(DroppedBits)})) * if({found} < 0, -1, 1))";
        });
    }

    private string Interpolate(Func<string, string> valueAt)
    {
        string position = $"(greatest({Count} - 1, 0) * {Number(_call.Percent)} / 100)";
        string below = valueAt($"toInt64(floor({position}))"), above = valueAt($"toInt64(ceil({position}))");
        return $"if({below} = {above}, {below}, {below} + ({above} - {below}) * ({position} - floor({position})))";
    }
}
