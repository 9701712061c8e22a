using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace JsonEngine.Storage;

/// <summary>
/// A file that was once active, such as <c>events.20260131T235959120Z-3fa2.jsonl.gz</c>. Names sort in the order of writing, and
/// before the active file's. The random part keeps a name from coming back when the clock does, which would make readers skip it.
/// </summary>
/// <param name="Path">Where it was when listed.</param>
/// <param name="Id">The part of the name that tells it from the channel's other files. Compression does not change it.</param>
/// <param name="ActiveName">The name that it had while active.</param>
/// <param name="LastWrite">The time in its name.</param>
/// <param name="IsCompressed">Whether it has the extension of a compressed file.</param>
internal sealed partial record RolledFile(string Path, string Id, string ActiveName, DateTime LastWrite, bool IsCompressed)
{
    private const string TimeFormat = "yyyyMMdd'T'HHmmssfff'Z'";

    [GeneratedRegex(@"^(?<stem>.*)\.(?<id>(?<time>[0-9]{8}T[0-9]{9}Z)-[0-9a-f]{4})(?<extension>\.[^.]+)??(?<compression>\.gz|\.zst)?$")]
    private static partial Regex NamePattern { get; }

    public static RolledFile? Parse(string path)
    {
        Match name = NamePattern.Match(System.IO.Path.GetFileName(path));
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (!name.Success
            || !DateTime.TryParseExact(name.Groups["time"].ValueSpan, TimeFormat, CultureInfo.InvariantCulture, Utc, out var time))
        {
            return null;
        }

        string activeName = name.Groups["stem"].Value + name.Groups["extension"].Value;
        return new RolledFile(path, name.Groups["id"].Value, activeName, time, name.Groups["compression"].Success);
    }

    /// <summary>The name to which the active file rolls now. The caller holds its lock.</summary>
    public static string NextPath(string activePath)
    {
        DateTime time = File.GetLastWriteTimeUtc(activePath);
        if (ChannelFiles.Rolled(activePath) is [.., var newest] && time < newest.LastWrite.AddMilliseconds(1))
        {
            time = newest.LastWrite.AddMilliseconds(1);
        }

        string id = $"{time.ToString(TimeFormat, CultureInfo.InvariantCulture)}-{Random.Shared.Next(1 << 16):x4}";
        return System.IO.Path.ChangeExtension(activePath, id + System.IO.Path.GetExtension(activePath));
    }

    /// <summary>Opens the file, also if it has been compressed since it was listed. Null when retention has deleted it.</summary>
    public SafeFileHandle? Open() => Disk.OpenIfPresent(Path) ?? Disk.OpenIfPresent(Path + ".zst") ?? Disk.OpenIfPresent(Path + ".gz");
}
