using System.Globalization;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Text;

/// <summary>Binds metrics: aggregates, and arithmetic on them such as <c>sum(cost) / count</c>.</summary>
internal sealed class MetricBinder(Scope input, QueryContext run) : Binder(input, run)
{
    private static readonly Dictionary<string, AggregateKind> Kinds = new()
    {
        ["count"] = AggregateKind.Count,
        ["sum"] = AggregateKind.Sum,
        ["avg"] = AggregateKind.Average,
        ["min"] = AggregateKind.Min,
        ["max"] = AggregateKind.Max,
        ["stddev"] = AggregateKind.StandardDeviation,
        ["first"] = AggregateKind.First,
        ["last"] = AggregateKind.Last,
        ["arg_min"] = AggregateKind.ArgMin,
        ["arg_max"] = AggregateKind.ArgMax,
        ["count_distinct"] = AggregateKind.CountDistinct,
        ["approx_count_distinct"] = AggregateKind.ApproximateCountDistinct,
    };

    private readonly Binder _rows = new(input, run);
    private readonly List<AggregateCall> _calls = [];
    private Func<int, Expr>? _figure;

    public static IEnumerable<string> Names => Kinds.Keys;

    public static bool IsMetric(CallSyntax call) => Kinds.ContainsKey(call.Name) || PercentOf(call.Name) is not null;

    /// <summary>Groups and then computes the metrics, giving columns with the given names: the keys first.</summary>
    public static PlanNode Plan(Scope input, QueryContext run, Expr[] keys, Syntax[] metrics, string[] names)
    {
        var binder = new MetricBinder(input, run);

        // The first round only collects the aggregates, which decide the columns that the second refers to.
        foreach (var metric in metrics)
        {
            binder.Bind(metric);
        }

        var grouped = new AggregateNode(input.Plan, keys, binder._calls);
        binder._figure = call => new ColumnRef(grouped.Schema[keys.Length + call]);
        return new ProjectNode(
            grouped, [.. keys.Select((_, key) => new ColumnRef(grouped.Schema[key])), .. metrics.Select(binder.Bind)], names);
    }

    public override Expr Bind(Syntax syntax) => syntax switch
    {
        NameSyntax name when IsCount(name) => Figure(AggregateCall.CountRows),
        NameSyntax name when Kinds.ContainsKey(name.Path) || PercentOf(name.Path) is not null =>
            throw name.Place.Error($"{name.Path} needs a column, as in {name.Path}(latency_ms)"),
        NameSyntax name => throw name.Place.Error($"A metric is count, or a function of a column such as avg({name.Path})"),
        CallSyntax call when IsMetric(call) => Figure(Aggregate(call)),
        _ => base.Bind(syntax),
    };

    public override bool Knows(NameSyntax name) => IsCount(name) || base.Knows(name);

    private static bool IsCount(NameSyntax name) => !name.IsQuoted && name.Path.Equals("count", StringComparison.OrdinalIgnoreCase);

    private static double? PercentOf(string name) =>
        (name.StartsWith("approx_", StringComparison.Ordinal) ? name["approx_".Length..] : name) is ['p', >= '0' and <= '9', ..] rank
        && double.TryParse(rank.AsSpan(1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double percent)
            ? percent
            : null;

    // So that max(c) - min(c) stays arithmetic.
    private static Expr NumberIfAlwaysMissing(Expr value) => IsAlwaysMissing(value) ? Literal.Of((double?)null) : value;

    private Expr Picked(Syntax value) => NumberIfAlwaysMissing(_rows.AsSingle(_rows.Bind(value)));

    private Expr Figure(AggregateCall call)
    {
        if (!_calls.Contains(call))
        {
            _calls.Add(call);
        }

        return _figure?.Invoke(_calls.IndexOf(call)) ?? new ColumnRef(new ColumnInfo(0, new Field(call.ToString(), call.Type), null));
    }

    private AggregateCall Aggregate(CallSyntax call)
    {
        var filter = call.Filter is null ? null : _rows.Condition(call.Filter);
        if (call is { Name: "count", Arguments: [] })
        {
            return new(AggregateKind.Count, Filter: filter);
        }

        if (call.Name is "arg_min" or "arg_max")
        {
            return call.Arguments is [var value, var key]
                ? new(Kinds[call.Name], new KeyedValue(Picked(value), Context.Ordered(NumberIfAlwaysMissing(_rows.Scalar(key)))), filter)
                : throw call.Place.Error($"{call.Name} takes a value and a key, as in {call.Name}(trace_id, latency_ms)");
        }

        var argument = call.Arguments is [var only]
            ? only
            : throw call.Place.Error($"{call.Name} takes one column, as in {call.Name}(latency_ms)");
        if (PercentOf(call.Name) is { } percent)
        {
            var kind = call.Name[0] == 'p' ? AggregateKind.Percentile : AggregateKind.ApproximatePercentile;
            return percent <= 100
                ? new(kind, _rows.Typed(argument, "a number", Exprs.IsNumeric), filter, percent)
                : throw call.Place.Error("A percentile lies from 0 to 100; write a fraction as in p99.9");
        }

        return Kinds[call.Name] switch
        {
            // A condition is never missing, so counting its values would count every row. Count where it holds.
            AggregateKind.Count when _rows.Bind(argument) is { Type: ColumnType.Boolean } condition
                and not (ColumnRef or Element or Coalesce or Conditional) =>
                new(AggregateKind.Count, Filter: Exprs.Both(filter, condition)),
            AggregateKind.Count => new(AggregateKind.Count, _rows.Bind(argument), filter),
            var kind and (AggregateKind.Sum or AggregateKind.Average or AggregateKind.StandardDeviation) =>
                new(kind, _rows.Typed(argument, "a number", type => type.IsNumeric() || type == ColumnType.Boolean), filter),
            var kind and (AggregateKind.First or AggregateKind.Last) => new(kind, Picked(argument), filter),
            var kind and (AggregateKind.Min or AggregateKind.Max) =>
                new(kind, Context.Ordered(NumberIfAlwaysMissing(_rows.Scalar(argument))), filter),
            var kind => new(kind, NumberIfAlwaysMissing(_rows.Scalar(argument)), filter),
        };
    }
}
