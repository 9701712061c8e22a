namespace JsonEngine.Columns;

/// <summary>Rows that the local engine can query: a loaded table, or files that are read for each query. Thread-safe.</summary>
internal abstract class SegmentSource
{
    /// <summary>The columns. Where they are inferred from files, the first use costs a pass over them.</summary>
    public abstract TableSchema Schema { get; }

    /// <summary>
    /// Where <see cref="Schema"/> would cost a pass: the same rows under a schema guessed from the first of them. Its scan
    /// throws <see cref="WrongGuessException"/> as soon as a requested column meets a value that would change its type.
    /// </summary>
    public virtual SegmentSource? Guess => null;

    /// <summary>Names the source in a query plan.</summary>
    public abstract string Description { get; }

    /// <summary>
    /// Runs <paramref name="work"/> on each segment, several at once, and yields the results in row order. It works only
    /// a few segments ahead of the caller and stops when the caller does. No segment is empty.
    /// </summary>
    public abstract IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work);
}

/// <summary>The signal that a guessed schema does not hold for all rows. The query is then bound and run again.</summary>
internal sealed class WrongGuessException() : Exception("A column's type changes further down the file.");
