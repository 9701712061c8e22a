using JsonEngine.Columns;
using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Loading;

/// <summary>
/// Rows that are read from the input for each scan, as it is then, in memory that does not grow with it. Only the requested
/// columns are built. An inferred schema is found once.
/// </summary>
internal sealed class FileSource : SegmentSource
{
    /// <summary>
    /// Small, since the collector lets garbage grow to several times what is alive. Fixed, so that the rows fall into the same
    /// segments, and sums round alike, whether they come from plain lines, compressed ones or the index.
    /// </summary>
    public const int BlockBytes = ZstdFrames.MaxContentBytes;

    // Each thread has buffers and builders of its own, and a few of them already outrun any disk.
    private const int MaxThreads = 12;

    private readonly InputSet _input;
    private readonly ReadOptions _options;
    private readonly Lock _gate = new();
    private volatile ReadPlan? _plan;
    private volatile ReadReport _report = ReadReport.Empty;
    private GuessedSource? _guess;

    /// <param name="input">What to read.</param>
    /// <param name="schema">The columns, or null to infer them.</param>
    /// <param name="options">How to read. Warnings are left for the caller to publish, once a query has made all its passes.</param>
    public FileSource(InputSet input, TableSchema? schema, ReadOptions options)
    {
        (_input, _options) = (input, options with
        {
            MaxThreads = Math.Min(options.MaxThreads, MaxThreads),
            BlockBytes = options.BlockBytes ?? BlockBytes,
        });
        _plan = schema is null ? null : ReadPlan.For(schema, columns: null);
    }

    /// <summary>The report of the latest pass, whether it ran here or on the <see cref="Guess"/>.</summary>
    public ReadReport Report => _report;

    public override TableSchema Schema => Plan.Schema;

    public override SegmentSource? Guess
    {
        get
        {
            lock (_gate)
            {
                return _plan is not null ? null : _guess ??= new GuessedSource(this, Infer(SchemaOrigin.Guessed));
            }
        }
    }

    public override string Description => _input.Description;

    private ReadPlan Plan
    {
        get
        {
            lock (_gate)
            {
                return _plan ??= Infer(SchemaOrigin.Inferred);
            }
        }
    }

    /// <summary>How many blocks the latest pass took from the input instead of from its index.</summary>
    public long BlocksRead { get; private set; }

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) => Scan(_input, Plan, request, work);

    /// <summary>The same source with its extent fixed by the next scan.</summary>
    public SegmentSource Pin(out IDisposable? hold) => new PinnedSource(this, _input.Pin(out hold));

    private ReadPlan Infer(SchemaOrigin origin)
    {
        bool isGuess = origin == SchemaOrigin.Guessed;
        var options = isGuess ? _options with { MaxThreads = 1, Progress = null } : _options;
        var pass = new ReadPass(_input, ReadPlan.For(schema: null, new HashSet<int>()), options);
        foreach (var outcome in pass.Run(work: null, CancellationToken.None))
        {
            if (isGuess && outcome.Block.RowCount > 0)
            {
                break;
            }
        }

        _report = pass.Report;
        var schema = isGuess ? new TableSchema("", pass.Plan.Shape!.ToFields(isGuess)) : pass.Plan.Schema;
        return pass.Plan with { Origin = origin, Schema = schema };
    }

    private IEnumerable<T> Scan<T>(InputSet input, ReadPlan plan, ScanRequest request, Func<Segment, T> work)
    {
        var options = _options with { MaxThreads = Math.Min(_options.MaxThreads, request.MaxThreads) };
        var hints = request.Hints;

        // A guess is tested by the values of all rows, so none may be left out.
        var sieve = !plan.CanWiden && FileIndex.Serves(options) ? hints.Sieve?.Invoke() : null;
        IDisposable? hold = null;
        ReadPass? pass = null;
        try
        {
            if (sieve is { Learns: true })
            {
                input = input.Pin(out hold);
                Teach(sieve, new ReadPass(input, plan with { Columns = sieve.Columns }, options with { Progress = null }, hints), request);
            }

            pass = new ReadPass(input, plan with { Columns = request.Columns }, options, hints) { Sieve = sieve };
            foreach (var outcome in pass.Run(block => block.Segments.Select(work).ToList(), request.Cancellation))
            {
                foreach (var result in (List<T>)outcome.Result!)
                {
                    yield return result;
                }
            }
        }
        finally
        {
            (_report, BlocksRead) = (pass?.Report ?? _report, pass?.BlocksRead ?? 0);
            hold?.Dispose();
        }
    }

    // The index shows all its rows to the sieve for next to nothing, after which only the few that stay are fetched.
    private static void Teach(IRowSieve sieve, ReadPass pass, ScanRequest request)
    {
        pass.IsIndexOnly = true;
        foreach (var _ in pass.Run(block => block.Segments.Select(sieve.Keep).ToList(), request.Cancellation))
        {
        }

        sieve.Restart();
    }

    private sealed class GuessedSource(FileSource files, ReadPlan plan) : SegmentSource
    {
        public override TableSchema Schema => plan.Schema;

        public override string Description => files.Description;

        public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) =>
            files.Scan(files._input, plan, request, work);
    }

    private sealed class PinnedSource(FileSource files, InputSet input) : SegmentSource
    {
        public override TableSchema Schema => files.Schema;

        public override string Description => files.Description;

        public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work) => files.Scan(input, files.Plan, request, work);
    }
}
