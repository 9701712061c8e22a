using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Aggregation;

/// <summary>Hands what is new in a source to a <see cref="HistoryFeed"/>.</summary>
internal sealed class SourceReader(EventSource source, HistoryFeed feed, PassReport report, CancellationToken cancellation)
{
    private const int BlockBytes = 16 << 20;

    private readonly ReadOptions _options = new() { SkipBadLines = true, Cancellation = cancellation };

    public SourceProgress Read(SourceProgress progress)
    {
        if (source.IsExtra && Directory.Exists(source.Path))
        {
            throw new JsonEngineException($"aggregation.sources must name files, and {source.Path} is a directory.");
        }

        if (source.IsExtra && !File.Exists(source.Path) && ChannelFiles.Rolled(source.Path) is [])
        {
            report.Warn($"The source {source.Path} does not exist.");
        }

        return IsPlainLines() ? ReadNewLines(progress) : ReadWhole(progress);
    }

    private SourceProgress ReadNewLines(SourceProgress progress)
    {
        using var tail = ChannelTail.Open(source.Path, progress.Position);
        bool mayRepeat = progress.MayRepeat || tail.Restarted;
        bool hasRead = false;
        while (tail.Read(BlockBytes) is { } lines)
        {
            hasRead = true;
            if (lines.IsTooLong)
            {
                report.Skip(
                    new BadLine(lines.Path, lines.FirstLine, $"the line is longer than the limit of {LineLimits.MaxBytes >> 20} MiB."));
            }
            else
            {
                Feed(InputSet.FromLines(lines.Bytes, lines.Path, lines.FirstLine), mayRepeat || tail.Restarted);
            }
        }

        // An editor empties a file before it writes it again, and a pass can come between the two.
        return new SourceProgress(tail.Position, mayRepeat && !hasRead);
    }

    /// <summary>
    /// An array, pretty-printed objects or UTF-16 cannot be resumed in the middle, so they are read again whenever they change.
    /// </summary>
    private SourceProgress ReadWhole(SourceProgress progress)
    {
        var file = new FileInfo(source.Path);
        string stamp = FormattableString.Invariant($"{file.Length}/{file.LastWriteTimeUtc.Ticks}");
        if (stamp != progress.Stamp)
        {
            Feed(InputSet.FromPaths(ChannelFiles.List(file.DirectoryName!, file.Name)), mayRepeat: true);
        }

        return new SourceProgress(ChannelPosition.Start, MayRepeat: true, stamp);
    }

    private void Feed(InputSet input, bool mayRepeat)
    {
        var events = EngineExecutionStore.Scan(input, _options);
        feed.Add(events, mayRepeat);
        report.Add(events.Report);
    }

    private bool IsPlainLines()
    {
        if (Disk.OpenIfPresent(source.Path) is not { } file)
        {
            return true;
        }

        using var text = new InputText(source.Path, new FileBytes(new FileStream(file, FileAccess.Read, bufferSize: 0)), _options);
        ReadOnlySpan<byte> head = Disk.Read(file, 0, Layouts.SampleBytes);
        return text.IsSplittable && (head.Contains((byte)'\n') || !head.Contains((byte)'\r'));
    }
}
