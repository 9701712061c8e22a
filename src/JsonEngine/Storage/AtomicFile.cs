using System.Text;
using JsonEngine.Storage;

namespace JsonEngine;

/// <summary>Writes that are whole or absent, and that survive a kill or a power cut once the call returns.</summary>
public static class AtomicFile
{
    /// <summary>
    /// Appends lines to a file, creating it and its directory if need be. Threads, processes and collectors that append to the same
    /// file never mix their lines. A last line with no line break gets one, unless a crash has torn it: JSON that breaks off, or a
    /// line that ends in zero bytes, is first moved to a <c>.torn</c> file beside it.
    /// </summary>
    /// <exception cref="ArgumentException">A line holds a line break.</exception>
    /// <exception cref="IOException">The write failed, and none of the lines was appended.</exception>
    public static void AppendLines(string path, params IEnumerable<string> lines)
    {
        ArgumentNullException.ThrowIfNull(lines);
        var text = new StringBuilder();
        foreach (string line in lines)
        {
            if (line.AsSpan().ContainsAny('\n', '\r'))
            {
                throw new ArgumentException("A line cannot hold a line break.", nameof(lines));
            }

            text.Append(line).Append('\n');
        }

        AppendLines(path, Encoding.UTF8.GetBytes(text.ToString()));
    }

    /// <summary>
    /// Appends UTF-8 lines, each of which ends with a line feed, as <see cref="AppendLines(string, IEnumerable{string})"/> does.
    /// </summary>
    /// <exception cref="ArgumentException">The last line does not end with a line feed.</exception>
    /// <exception cref="IOException">The write failed, and none of the lines was appended.</exception>
    public static void AppendLines(string path, ReadOnlySpan<byte> utf8Lines)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (utf8Lines is [.., not (byte)'\n'])
        {
            throw new ArgumentException("The last line must end with a line feed.", nameof(utf8Lines));
        }

        new LineAppender(path) { AllowsAnyText = true }.Append(utf8Lines);
    }

    /// <summary>Replaces or creates a file. A reader, or a crash, finds either the old content or the new.</summary>
    public static void Replace(string path, ReadOnlySpan<byte> content)
    {
        string target = Resolve(path);
        using var file = new PendingFile(target, Disk.Real);
        file.Stream.Write(content);
        file.Commit(target);
    }

    /// <summary>Replaces or creates a file with what <paramref name="write"/> writes. If that throws, the old file stays.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        string target = Resolve(path);
        using var file = new PendingFile(target, Disk.Real);
        write(file.Stream);
        file.Commit(target);
    }

    /// <inheritdoc cref="Replace(string, Action{Stream})"/>
    public static async Task ReplaceAsync(
        string path, Func<Stream, CancellationToken, Task> write, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(write);
        string target = Resolve(path);
        using var file = new PendingFile(target, Disk.Real);
        await write(file.Stream, cancellationToken).ConfigureAwait(false);
        cancellationToken.ThrowIfCancellationRequested();
        file.Commit(target);
    }

    /// <summary>A rename would replace a link or a device itself, where the caller means what it stands for.</summary>
    internal static string Resolve(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        if (Directory.Exists(target) || file.DirectoryName == "/dev" || Path.GetDirectoryName(target) == "/dev")
        {
            throw new IOException($"'{path}' is a directory or a device, not a file that can be replaced.");
        }

        return target;
    }
}
