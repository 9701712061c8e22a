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

    public BoundFacts? Bound => facts?.For(layout);

    /// <summary>Whether two rows have equal keys just when the columns that are read are equal.</summary>
    public bool GivesColumns => facts?.Has(LambdaTraits.GivesColumns) == true && Bound!.AreValuesDistinct;

    public virtual Expr? Bucket => null;

    public abstract TKey Select(RowCursor row, Chunk? starts);
}

internal sealed class RowKey<TRow, TKey>(Func<RowCursor, TRow> view, Func<TRow, TKey> key, LambdaFacts? facts, ItemLayout layout)
    : KeySelector<TKey>(facts, layout)
{
    public override TKey Select(RowCursor row, Chunk? starts) => key(view(row));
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
