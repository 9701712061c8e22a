using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Stores;

/// <summary>
/// Has the JIT compile the usual query while a process opens its first store, by running one on made-up rows on another core. The
/// caller is busy compiling the loader then, so its first real query finds most of its code ready.
/// </summary>
internal static class Rehearsal
{
    private const int Rows = 256;

    private static int _hasStarted;

    public static void StartOnce()
    {
        if (RuntimeFeature.IsDynamicCodeCompiled && Environment.ProcessorCount > 1 && Interlocked.Exchange(ref _hasStarted, 1) == 0)
        {
            // Not on the pool, which the load is about to need. A failure stays in the task, since all that is lost is time.
            _ = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Returns how many results there were.</summary>
    public static int Run()
    {
        var logs = Open<LlmLogStore>();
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

    private static TStore Open<TStore>()
        where TStore : IEventStore<TStore>
    {
        var schema = TStore.Definition.Schema;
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

        return TStore.Create(new StoreData(new LocalEngine(new Table(schema, [new Segment(Rows, chunks)]))));
    }
}
