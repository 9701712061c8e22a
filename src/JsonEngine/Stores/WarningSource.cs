using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Stores;

/// <summary>Passes on what a scan skipped or noticed when it ends, each message once however many passes the queries take.</summary>
internal sealed class WarningSource : SegmentSource
{
    private readonly SegmentSource _rows;
    private readonly Action _warn;

    public WarningSource(FileSource files, ReadOptions options)
    {
        var given = new ConcurrentDictionary<string, bool>();
        _rows = files;
        _warn = () =>
        {
            foreach (string message in files.Report.Messages.Where(message => given.TryAdd(message, true)))
            {
                options.OnWarning?.Invoke(message);
            }
        };
    }

    private WarningSource(SegmentSource rows, Action warn) => (_rows, _warn) = (rows, warn);

    public override TableSchema Schema => _rows.Schema;

    public override SegmentSource? Guess => _rows.Guess is { } guess ? new WarningSource(guess, _warn) : null;

    public override string Description => _rows.Description;

    public WarningSource Pin(out IDisposable? hold)
    {
        hold = null;
        return _rows is FileSource files ? new WarningSource(files.Pin(out hold), _warn) : this;
    }

    public override IEnumerable<T> Scan<T>(ScanRequest request, Func<Segment, T> work)
    {
        // A scan that fails has told only part of the story; one that its caller stops early has told all that matters.
        bool isSound = false;
        try
        {
            foreach (var result in _rows.Scan(request, work))
            {
                isSound = true;
                yield return result;
                isSound = false;
            }

            isSound = true;
        }
        finally
        {
            if (isSound)
            {
                _warn();
            }
        }
    }
}
