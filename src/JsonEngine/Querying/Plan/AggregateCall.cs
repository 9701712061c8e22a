using System.Globalization;
using System.Text.Json;

namespace JsonEngine.Querying.Plan;

internal enum AggregateKind
{
    Count,
    Sum,
    Average,
    Min,
    Max,

    /// <summary>Of a sample: missing for fewer than two values.</summary>
    StandardDeviation,

    /// <summary>Exact, with linear interpolation between ranks.</summary>
    Percentile,
    ApproximatePercentile,
    CountDistinct,
    ApproximateCountDistinct,

    /// <summary>In the order of the rows.</summary>
    First,
    Last,

    /// <summary>Of a <see cref="Functions.KeyedValue"/>: the value in the first row with the least key.</summary>
    ArgMin,
    ArgMax,
}

/// <summary>One figure a group. Missing values are skipped; with none left, counts and sums are 0 and the rest missing.</summary>
/// <param name="Kind">The function.</param>
/// <param name="Argument">Null only for a count of rows.</param>
/// <param name="Filter">Limits this aggregate alone to some of the group's rows.</param>
/// <param name="Percent">For percentiles, 0 to 100.</param>
internal readonly record struct AggregateCall(AggregateKind Kind, Expr? Argument = null, Expr? Filter = null, double Percent = 0)
{
    public static AggregateCall CountRows => new(AggregateKind.Count);

    public ColumnType Type => Kind switch
    {
        AggregateKind.Count or AggregateKind.CountDistinct or AggregateKind.ApproximateCountDistinct => ColumnType.Integer,
        _ when Argument is Functions.PackedDecimals => ColumnType.Text,
        AggregateKind.Sum => Argument!.Type == ColumnType.Number ? ColumnType.Number : ColumnType.Integer,
        AggregateKind.Min or AggregateKind.Max => Argument!.Type.IsText() ? ColumnType.Text : Argument.Type,
        _ => PicksRow ? Argument!.Type : ColumnType.Number,
    };

    /// <summary>Whether it gives the value of one row, and so depends on their order.</summary>
    public bool PicksRow => Kind is AggregateKind.First or AggregateKind.Last or AggregateKind.ArgMin or AggregateKind.ArgMax;

    public IEnumerable<Expr> Operands => new[] { Argument, Filter }.OfType<Expr>();

    /// <summary>Equality at a glance, which is all that a plain column needs when it is asked for once a group.</summary>
    public bool IsPlainly(in AggregateCall other) =>
        Kind == other.Kind && ReferenceEquals(Argument, other.Argument) && ReferenceEquals(Filter, other.Filter)
            && Percent == other.Percent;

    public override string ToString()
    {
        string name = JsonNamingPolicy.SnakeCaseLower.ConvertName(Kind.ToString());
        string percent = Kind is AggregateKind.Percentile or AggregateKind.ApproximatePercentile
            ? string.Create(CultureInfo.InvariantCulture, $", {Percent}")
            : "";
        return $"{name}({Argument}{percent}){(Filter is null ? "" : $" where {Filter}")}";
    }
}
