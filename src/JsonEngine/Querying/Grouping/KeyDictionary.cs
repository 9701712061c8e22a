using JsonEngine.Columns;
using JsonEngine.Querying.Kernels;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Grouping;

/// <summary>Gives each distinct value of one key an id, across any number of segments. Id 0 is the missing value.</summary>
internal abstract class KeyDictionary
{
    /// <summary>One more than the greatest id.</summary>
    public abstract int IdLimit { get; }

    public static KeyDictionary For(Expr key, MergedDictionary? merged = null) => key.Type switch
    {
        ColumnType.Text => new TextKeys(merged),
        ColumnType.Json or ColumnType.List or ColumnType.Object => new StructuredKeys(((ColumnRef)key).Column),
        _ => new NumericKeys(key.Type == ColumnType.Number),
    };

    /// <summary>The id of the value in each selected row.</summary>
    public Memory<int> Identify(Chunk chunk, Selection rows, Scratch scratch)
    {
        var ids = scratch.Take<int>(rows.Count);
        if (chunk is NullChunk)
        {
            ids.Span.Clear();
            return ids;
        }

        Identify(chunk, rows, ids.Span, scratch);
        rows.MarkMissing(chunk, ids.Span, 0);
        return ids;
    }

    /// <summary>The values that ids stand for.</summary>
    public abstract Chunk Decode(ReadOnlySpan<int> ids);

    /// <summary>May leave anything in the ids of missing values.</summary>
    protected abstract void Identify(Chunk chunk, Selection rows, Span<int> ids, Scratch scratch);
}
