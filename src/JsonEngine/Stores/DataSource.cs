using JsonEngine.Columns;
using JsonEngine.CompilerServices;

namespace JsonEngine;

/// <summary>
/// A place other than JSONL that a store can be opened on, such as an Arrow file or a ClickHouse table. Other packages supply these.
/// </summary>
public abstract class DataSource
{
    internal DataSource()
    {
    }

    /// <summary>Opens the rows under a generated schema or, given none, under the source's own.</summary>
    internal abstract StoreData Open(TableSchema? schema);
}
