using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>One item a row. Unless <paramref name="readsAll"/>, only the columns that the selector turns out to read are fetched.</summary>
internal sealed class RowSource<T>(BoundQuery query, Func<RowCursor, T> selector, bool readsAll) : ResultSource<T>
{
    public override bool IsDownload => query.Engine.IsRemote;

    public override IEnumerable<T> Run(RunSettings settings, IEnumerable<Action<T>> uses)
    {
        var columns = Columns();
        long given = 0;
        for (bool isDone = false; !isDone;)
        {
            isDone = true;
            foreach (var batch in query.Engine.Run(given == 0 ? query.Plan : SliceNode.Over(query.Plan, given, null), columns, settings))
            {
                var reader = new RowReader(query.Schema, batch.Segment);
                foreach (int row in batch.Rows)
                {
                    if (!reader.TrySelect(selector, row, out var item))
                    {
                        break;
                    }

                    given++;
                    yield return item;
                }

                if (reader.Lacking is { } lacking)
                {
                    // This row took another branch of the selector. Go on from it with the further columns.
                    (columns, isDone) = (columns.Union(lacking).ToHashSet(), false);
                    break;
                }
            }
        }
    }

    public override string Explain(RunSettings settings, IEnumerable<Action<T>> uses) =>
        query.Engine.Explain(query.Plan, Columns(), settings);

    public override ResultSource<T> Skip(int count) =>
        new RowSource<T>(query.Then(SliceNode.Over(query.Plan, count, null)), selector, readsAll);

    public override ResultSource<T> Take(int count) =>
        new RowSource<T>(query.Then(SliceNode.Over(query.Plan, 0, count)), selector, readsAll);

    public override ResultSource<T> Distinct() =>
        new GroupSource<T, T, ValueTuple>(query, new GroupKeys<T>(new RowKey<T, T>(selector, item => item)), default, selector)
            .Select(group => group.Key);

    private IReadOnlySet<int> Columns() =>
        readsAll || query.Engine.Loaded is not null ? query.Plan.AllColumns : RowReader.Preview(query.Schema, selector, out _);
}
