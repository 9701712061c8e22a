using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Input;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Stores;

/// <summary>
/// Has the JIT compile, on another core and with made-up rows, what a process's first store needs second: a load goes on to a query, and a
/// scan's query goes on to the parser.
/// </summary>
internal static class Rehearsal
{
    private const int Rows = 256;

    private static int _hasStarted;

    private static ReadOnlySpan<byte> Line => "{\"ts\":\"2026-01-01T00:00:00Z\",\"route\":\"a\",\"latency_ms\":300,\"tags\":[\"a\"]}\n"u8;

    public static void StartOnce(Func<int> work)
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1 && Interlocked.Exchange(ref _hasStarted, 1) == 0)
        {
            // Not on the pool, which the load is about to need. A failure stays in the task, since all that is lost is time.
            _ = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Returns how many results there were.</summary>
    public static int Scan()
    {
        byte[] lines = [.. Enumerable.Repeat(Line.ToArray(), Rows).SelectMany(line => line)];
        var logs = Create<LlmLogStore>(schema => StoreData.Scan(InputSet.FromLines(lines, "", firstLine: 1), schema, ReadOptions.Default));
        var (route, latency) = (Column(logs, "route"), Column(logs, "latency_ms"));
        AggregateCall[] calls = [AggregateCall.CountRows, new(AggregateKind.Average, latency), new(AggregateKind.Max, latency)];
        return logs.Bound.Engine.Group(new(logs.Bound.Plan, [route], calls), logs.Bound.Settings).Finish(null)[0].Length;

        static ColumnRef Column(LlmLogStore logs, string path) => new(logs.Bound.Schema.Find(path)!);
    }

    /// <inheritdoc cref="Scan"/>
    public static int Query()
    {
        var logs = Create<LlmLogStore>(MadeUp);
        var routes = logs
            .Where(e => e.Model == "a" && e.LatencyMs >= 300)
            .GroupBy(e => e.Route)
            .Select(g => new { g.Key, Calls = g.Count(), Mean = g.Average(e => e.LatencyMs), Worst = g.Max(e => e.LatencyMs) })
            .ToList();
        var sessions = logs
            .GroupBy(e => e.SessionId)
            .Select(g => new { g.Key, Tokens = g.Sum(e => e.TokensInput) })
            .OrderByDescending(session => session.Tokens)
            .Take(1)
            .ToList();
        return routes.Count + sessions.Count;
    }

    private static TStore Create<TStore>(Func<TableSchema, StoreData> open)
        where TStore : IEventStore<TStore> => TStore.Create(open(TStore.Definition.Schema));

    private static StoreData MadeUp(TableSchema schema)
    {
        ushort[] numbers = new ushort[Rows];
        byte[] codes = new byte[Rows];
        for (int row = 0; row < Rows; row++)
        {
            (numbers[row], codes[row]) = ((ushort)(row * 3), (byte)(row % 2));
        }

        int[] offsets = [0, 1, 2];
        var chunks = new Chunk[schema.Columns.Count];
        foreach (var column in schema.Columns)
        {
            chunks[column.Index] = column.Type switch
            {
                ColumnType.Text =>
                    new TextChunk(new TextPool("ab"u8.ToArray(), offsets), new NumericChunk<byte>(codes, default, 0, 1), default),
                ColumnType.Integer or ColumnType.Number => new NumericChunk<ushort>(numbers, default, 0, numbers[^1]),
                _ => new NullChunk(Rows),
            };
        }

        return new(new LocalEngine(new Table(schema, [new Segment(Rows, chunks)])));
    }
}
