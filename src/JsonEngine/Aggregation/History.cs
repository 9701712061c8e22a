using System.Globalization;
using JsonEngine.Storage;
using ZstdSharp;

namespace JsonEngine.Aggregation;

/// <summary>
/// The measurements of every event that was read, by window. Exact percentiles cannot be merged, so a late event needs all the
/// others of its window again: these few compressed bytes an event give them with no search of the event files, which retention
/// may have deleted by then. Nothing here counts until the checkpoint is saved.
/// </summary>
internal sealed class History(string directory, Dictionary<long, HistoryDay> days, long now, Permissions permissions) : IDisposable
{
    private const long SecondsInADay = 86_400;
    private const string Extension = ".v1.history";

    private readonly Dictionary<long, HistoryFile> _files = [];
    private readonly Compressor _compressor = new(level: 1);

    public IEnumerable<long> AllWindows =>
        days.Where(day => day.Value.Length is not null).SelectMany(day => FileOfDay(day.Key).Windows.Keys);

    public WindowHistory this[long window] => FileOf(window).Windows.GetValueOrDefault(window) ?? new();

    public static long DayOf(long window) => window / SecondsInADay;

    public bool HasExpired(long window) => days.TryGetValue(DayOf(window), out HistoryDay day) && day.Length is null;

    /// <summary>Adds <c>engine_execution</c> lines.</summary>
    public void Add(long window, ReadOnlySpan<byte> lines) =>
        FileOf(window).Append(window, revision: 0, lines.Count((byte)'\n'), _compressor.Wrap(lines));

    public void NotePublished(long window, long revision, long events)
    {
        if (!HasExpired(window) && revision > this[window].Published.Revision)
        {
            FileOf(window).Append(window, revision, events, []);
        }
    }

    /// <summary>The lines of some windows, as one zstd stream.</summary>
    public MemoryStream Read(IEnumerable<long> windows)
    {
        var stream = new MemoryStream();
        foreach (byte[] frame in windows.SelectMany(window => FileOf(window).FramesOf(window)))
        {
            stream.Write(frame);
        }

        stream.Position = 0;
        return stream;
    }

    /// <summary>Makes the additions durable, and enters them in the checkpoint that is about to be saved.</summary>
    public void Sync()
    {
        var grown = _files.Where(file => file.Value.Length > (days.GetValueOrDefault(file.Key).Length ?? 0)).ToList();
        foreach ((long day, HistoryFile file) in grown)
        {
            file.Sync();
            days[day] = new HistoryDay(file.Length, now);
        }

        if (grown.Count > 0)
        {
            Disk.Real.SyncDirectory(directory);
        }
    }

    /// <summary>
    /// Marks the days that have ended and been left alone for long enough, except those with a window still to be written.
    /// </summary>
    public void Expire(double afterDays, IEnumerable<long> pendingWindows)
    {
        foreach (long day in days.Keys.Except(pendingWindows.Select(DayOf)).ToList())
        {
            if (now - Math.Max(days[day].Changed, (day + 1) * SecondsInADay) > afterDays * SecondsInADay)
            {
                days[day] = days[day] with { Length = null };
            }
        }
    }

    /// <summary>Once the checkpoint is saved, deletes the files that it does not name.</summary>
    public void DeleteUnused()
    {
        IEnumerable<string> used = days.Where(day => day.Value.Length is not null).Select(day => PathOf(day.Key));
        foreach (string path in Directory.GetFiles(directory, "*" + Extension).Except(used).Concat(Directory.GetFiles(directory, ".*.tmp")))
        {
            File.Delete(path);
        }
    }

    public void Dispose() => _compressor.Dispose();

    private HistoryFile FileOf(long window) => FileOfDay(DayOf(window));

    private HistoryFile FileOfDay(long day) =>
        _files.TryGetValue(day, out HistoryFile? file)
            ? file
            : _files[day] = new HistoryFile(PathOf(day), days.GetValueOrDefault(day).Length ?? 0, permissions);

    private string PathOf(long day) =>
        Path.Combine(directory, DateTime.UnixEpoch.AddDays(day).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) + Extension);
}
