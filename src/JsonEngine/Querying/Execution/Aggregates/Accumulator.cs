using System.Numerics;
using JsonEngine.Columns;
using JsonEngine.Querying.Functions;
using JsonEngine.Querying.Grouping;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Aggregates;

/// <summary>
/// The state of an aggregate for a set of groups. Each segment fills one of its own, on any thread, and these are merged
/// in segment order, so that an answer never depends on the number of threads.
/// </summary>
internal abstract class Accumulator
{
    /// <summary>The call whose state also answers this one, so that a sum and an average, or three percentiles, share a pass.</summary>
    public static AggregateCall StateOf(AggregateCall call, IEnumerable<AggregateCall> all) => call with
    {
        Percent = 0,
        Kind = call.Kind switch
        {
            AggregateKind.Sum when all.Contains(call with { Kind = AggregateKind.Average }) => AggregateKind.Average,
            AggregateKind.Max => AggregateKind.Min,
            var kind => kind,
        },
    };

    public static Accumulator For(AggregateCall state, bool isGrouped) => (state.Kind, state.Argument?.Type) switch
    {
        (AggregateKind.Count, _) => new Counts(),
        _ when state.Argument is PackedDecimals => new DecimalTotals(),
        (AggregateKind.Sum or AggregateKind.Average, ColumnType.Number) => new NumberTotals(countsToo: state.Kind == AggregateKind.Average),
        (AggregateKind.Sum or AggregateKind.Average, _) => new IntegerTotals(countsToo: state.Kind == AggregateKind.Average),
        (AggregateKind.Min, ColumnType.Text or ColumnType.Json) => new TextExtremes(),
        (AggregateKind.Min, ColumnType.Number) => new Extremes<double>(),
        (AggregateKind.Min, _) => new Extremes<long>(),
        (AggregateKind.StandardDeviation, _) => new Moments(),
        (AggregateKind.ApproximatePercentile, _) => new Distributions<QuantileSketch>(() => new()),
        _ when state.PicksRow => new Picks(state),
        _ => new DistinctEstimates(state.Argument!, isGrouped),
    };

    /// <summary>Takes a segment's rows, all of which have a value, with slots for groups. It may borrow their scratch memory.</summary>
    public abstract void Fill(Chunk? values, GroupedRows rows);

    /// <summary>
    /// Adds each group of another accumulator to the group <paramref name="targets"/> gives for it; -1 marks an empty one.
    /// </summary>
    public abstract void Merge(Accumulator other, ReadOnlySpan<int> targets);

    /// <summary>Makes room for so many groups, before a merge or the finish.</summary>
    public abstract void Reserve(int groups);

    public abstract Chunk Finish(AggregateCall call, int groups);

    /// <summary>Gives back the memory that <see cref="Reserve"/> took from the pool, after the last finish.</summary>
    public virtual void Release()
    {
    }

    /// <summary>A copy of the figures in the narrowest type, since fresh memory costs more than narrowing does.</summary>
    protected static NumericChunk Copy<T>(ReadOnlySpan<T> figures, ReadOnlyMemory<ulong> validity = default)
        where T : unmanaged, INumber<T>, IMinMaxValue<T> =>
        typeof(T) == typeof(double)
            ? NumericChunks.Wrap<T>(ChunkMemory.Separate.Copy(figures), validity)
            : NumericChunks.Narrow(figures, validity);

    protected static Chunk Numbers(int groups, Func<int, double?> valueOf)
    {
        var builder = new ChunkBuilder(ColumnType.Number);
        for (int group = 0; group < groups; group++)
        {
            builder.Add(valueOf(group));
        }

        return builder.Build();
    }
}
