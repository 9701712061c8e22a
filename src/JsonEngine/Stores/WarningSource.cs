using System.Collections.Concurrent;
using JsonEngine.Columns;
using JsonEngine.Loading;

namespace JsonEngine.Stores;

/// <summary>Passes on what a scan skipped or noticed when it ends, each message once however many passes the queries take.</summary>
internal sealed class WarningSource : SegmentSource
{
    private readonly SegmentSource _rows;
    private readonly Messenger _messenger;

    public WarningSource(FileSource files, ReadOptions options)
        : this(files, new Messenger(files, options))
    {
    }

    private WarningSource(SegmentSource rows, Messenger messenger) => (_rows, _messenger) = (rows, messenger);

    public override TableSchema Schema
    {
        get
        {
            // Inference has seen every bad line. A query may then fail to bind, or stop before it meets them again.
            var schema = _rows.Schema;
            if (_rows is FileSource files)
            {
                _messenger.TellOfSkippedLines(files.Report);
            }

            return schema;
        }
    }

    public override SegmentSource? Guess => _rows.Guess is { } guess ? new WarningSource(guess, _messenger) : null;

    public override string Description => _rows.Description;

    public WarningSource Pin(out IDisposable? hold)
    {
        hold = null;
        return _rows is FileSource files ? new WarningSource(files.Pin(out hold), _messenger) : this;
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
                _messenger.TellAll();
            }
        }
    }

    private sealed class Messenger(FileSource files, ReadOptions options)
    {
        private readonly ConcurrentDictionary<string, bool> _given = [];
        private long _mostSkipped;

        public void TellOfSkippedLines(ReadReport report)
        {
            if (report.SkippedLines > _mostSkipped)
            {
                _mostSkipped = report.SkippedLines;
                Tell(report.Messages.Take(1));
            }
        }

        public void TellAll()
        {
            var report = files.Report;
            TellOfSkippedLines(report);
            Tell(report.Warnings.Concat(report.Notes));
        }

        private void Tell(IEnumerable<string> messages)
        {
            foreach (string message in messages.Where(message => _given.TryAdd(message, true)))
            {
                options.OnWarning?.Invoke(message);
            }
        }
    }
}
