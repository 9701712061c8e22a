using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Makes a group's key from a row and, where there is a <see cref="Bucket"/>, from that row of the buckets' starts.</summary>
/// <param name="facts">Null when the compiler could not tell. The analyzers have then seen no side effect.</param>
/// <param name="layout">What the lambda takes.</param>
internal abstract class KeySelector<TKey>(LambdaFacts? facts, ItemLayout layout)
{
    public LambdaFacts? Facts => facts;

    public BoundFacts? Bound => field ??= facts?.For(layout);

    /// <summary>Whether two rows have equal keys just when the columns that are read are equal.</summary>
    public bool GivesColumns => facts?.Has(LambdaTraits.GivesColumns) == true && Bound!.AreValuesDistinct;

    public virtual Expr? Bucket => null;

    /// <summary>Null for the keys' own equality. With one, the facts must not say that any results are distinct.</summary>
    public IEqualityComparer<TKey>? Comparer { get; init; }

    /// <summary>The same for a dictionary, in which the tuple lets a key be null.</summary>
    public IEqualityComparer<ValueTuple<TKey>>? Equality => Comparer is not { } comparer
        ? null
        : EqualityComparer<ValueTuple<TKey>>.Create(
            (a, b) => comparer.Equals(a.Item1, b.Item1), key => key.Item1 is null ? 0 : comparer.GetHashCode(key.Item1));

    /// <summary>
    /// For one run, what decides the key and has far fewer values than the numbers or times that the lambda reads. Null if nothing does.
    /// </summary>
    public virtual ColumnRead[]? Narrowed(bool isLoaded) => null;

    public abstract TKey Select(RowCursor row, Chunk? starts);
}

internal sealed class RowKey<TRow, TKey>(ItemMaker<TRow> rows, Func<TRow, TKey> key, LambdaFacts? facts)
    : KeySelector<TKey>(facts, rows.Layout)
{
    public override ColumnRead[]? Narrowed(bool isLoaded)
    {
        if (Bound is not { IsComplete: true, Formula: null, AreResultsDistinct: false } bound || GivesColumns || Comparer is not null)
        {
            return null;
        }

        ColumnRead[] wide =
            [.. bound.Deciding.Where(read => read.Key is ColumnRef { Type: ColumnType.Integer or ColumnType.Number or ColumnType.Time })];
        if (PlainValues.TypeOf<TKey>() is ColumnType.Boolean or ColumnType.Integer)
        {
            return wide is not [] || bound.IsMonotone ? [new(bound.Deciding[0].Column, rows.Call(key, bound)!)] : null;
        }

        // The steps depend on the segment, and only a loaded store has the same ones in every pass.
        if (bound.IsMonotone)
        {
            return isLoaded && bound.Deciding == bound.Reads && wide.Any(read => read.Column.Type == ColumnType.Time)
                ? [.. bound.Reads.Select(read => read.Column.Type != ColumnType.Time
                    ? read
                    : read with { Key = new StepStart<TKey>(read.Column, bound, row => Select(row, null)) })]
                : null;
        }

        var (numbers, next) = (new ConcurrentDictionary<ValueTuple<TKey>, int>(), 0);
        Func<ValueTuple<TKey>, int> add = _ => Interlocked.Increment(ref next);
        return wide is not [] && Array.TrueForAll(wide, read => read.HiddenLimits > 0)
            ? [new(wide[0].Column, rows.Call((TRow row) => numbers.GetOrAdd(new(key(row)), add), bound)!)]
            : null;
    }

    public override TKey Select(RowCursor row, Chunk? starts) => key(rows.Make(row));
}

internal sealed class BucketKey<TKey>(Expr bucket, Func<DateTimeOffset?, RowCursor, TKey> key, LambdaFacts? facts, ItemLayout layout)
    : KeySelector<TKey>(facts, layout)
{
    public override Expr Bucket => bucket;

    public override TKey Select(RowCursor row, Chunk? starts) => key(
        starts switch
        {
            null => DateTimeOffset.UnixEpoch,
            NumericChunk times when !times.IsNull(row.Row) => new DateTimeOffset(times.GetInt64(row.Row), TimeSpan.Zero),
            _ => null,
        },
        row);
}
