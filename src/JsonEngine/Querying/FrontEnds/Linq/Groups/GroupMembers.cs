using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using JsonEngine.Columns;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Handles;
using JsonEngine.Querying.Lambdas;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>Where the rows of each group lie, in segments that are held in memory.</summary>
internal sealed class GroupMembers
{
    private const int RowsPerSegment = 32_768;

    private readonly TableSchema _schema;
    private readonly List<Segment> _segments;
    private readonly int[] _starts;
    private readonly (int Segment, int Row)[] _places;
    private readonly ConcurrentDictionary<ValueTuple<IReadOnlyList<ColumnRead>?>, RowReader[]> _readers = [];

    private GroupMembers(TableSchema schema, IReadOnlySet<int> columns, List<Segment> segments, int[] starts, (int, int)[] places) =>
        (_schema, Columns, _segments, _starts, _places) = (schema, columns, segments, starts, places);

    public IReadOnlySet<int> Columns { get; }

    /// <summary>One group of one row that has no values.</summary>
    public static GroupMembers StandIn(BoundQuery query) =>
        new(query.Schema, query.Plan.AllColumns, [new(1, [.. query.Schema.Columns.Select(_ => new NullChunk(1))])], [0, 1], [(0, 0)]);

    public bool Has(IReadOnlySet<int> columns) =>
        Columns.Count == _schema.Columns.Count || ReferenceEquals(columns, Columns) || Columns.IsSupersetOf(columns);

    public ArraySegment<(int Segment, int Row)> PlacesOf(int group) => new(_places, _starts[group], _starts[group + 1] - _starts[group]);

    /// <summary>A reader for each segment, which skips all but the given reads.</summary>
    public RowReader[] ReadersFor(IReadOnlyList<ColumnRead>? reads) => _readers.GetOrAdd(
        new(reads),
        static (key, members) =>
            [.. members._segments.Select(segment => new RowReader(members._schema, segment, Unread.Skipped, key.Item1))],
        this);

    /// <summary>A query over a copy of one group's rows.</summary>
    public BoundQuery QueryOf(int group, IReadOnlySet<int> columns, RunSettings settings)
    {
        List<Segment> copies = [];
        for (var left = PlacesOf(group).AsSpan(); !left.IsEmpty; left = left[copies[^1].RowCount..])
        {
            var copier = new RowCopier(_schema, columns);
            foreach (var (segment, row) in left[..Math.Min(left.Length, RowsPerSegment)])
            {
                copier.Add(_segments[segment], row);
            }

            copies.Add(copier.Build());
        }

        return new(new LocalEngine(new Table(_schema, copies)), new ScanNode(_schema), copies.Count > 1
            ? settings
            : settings with { MaxThreads = 1 });
    }

    /// <summary>Takes rows in their order, and sorts them by group at the end.</summary>
    internal sealed class Builder(BoundQuery query, IReadOnlySet<int> columns)
    {
        private readonly List<Segment> _segments = [];
        private readonly List<(int Group, int Row)> _rows = [];
        private readonly List<int> _ends = [];

        /// <summary>Starts on a batch. The one given back is safe to hold on to, and the rows to add are its rows.</summary>
        public RowBatch Hold(RowBatch batch)
        {
            batch = query.Engine.Loaded is null ? RowBatch.All(batch.Compact(query.Schema).Owned()) : batch;
            _segments.Add(batch.Segment);
            _ends.Add(_rows.Count + batch.Count);
            return batch;
        }

        public void Add(int group, int row) => _rows.Add((group, row));

        public GroupMembers Build(int groups)
        {
            var rows = CollectionsMarshal.AsSpan(_rows);
            int[] starts = new int[groups + 2];
            foreach (var (group, _) in rows)
            {
                starts[group + 2]++;
            }

            for (int group = 2; group < starts.Length; group++)
            {
                starts[group] += starts[group - 1];
            }

            // Each group's entry moves from its start to its end, which is the start of the next.
            var places = new (int, int)[rows.Length];
            for (int segment = 0, next = 0; segment < _segments.Count; segment++)
            {
                for (; next < _ends[segment]; next++)
                {
                    places[starts[rows[next].Group + 1]++] = (segment, rows[next].Row);
                }
            }

            return new(query.Schema, columns, _segments, starts, places);
        }
    }
}
