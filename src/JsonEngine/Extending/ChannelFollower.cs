using JsonEngine.Storage;

namespace JsonEngine.Extending;

/// <summary>
/// Reads what a channel has gained since the last time, across rolls, compression and restarts, for a destination of your own.
/// Retention keeps each rolled file until every follower has finished it.
/// </summary>
public sealed class ChannelFollower
{
    private readonly string _path;
    private readonly ChannelCheckpoint _checkpoint;

    /// <summary>Registers the follower, at the channel's start if it is new.</summary>
    /// <param name="path">The channel's active file, such as <c>data/events.jsonl</c>. It need not exist yet.</param>
    /// <param name="name">Tells this follower's checkpoint from those of others: letters, digits and hyphens.</param>
    public ChannelFollower(string path, string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        if (!name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '-'))
        {
            throw new ArgumentException($"A follower's name has letters, digits and hyphens only, unlike '{name}'.", nameof(name));
        }

        _path = Path.GetFullPath(path);
        _checkpoint = new(_path, $"follower-{name}");
        Directory.CreateDirectory(Path.GetDirectoryName(_checkpoint.FilePath)!);

        // A follower that holds the lock has saved a checkpoint already.
        using var turn = _checkpoint.Lock.TryAcquire();
        if (turn is not null && !File.Exists(_checkpoint.FilePath))
        {
            _checkpoint.Save(ChannelPosition.Start);
        }
    }

    /// <summary>
    /// Passes on all new lines, in order and in batches, and moves the checkpoint past each batch once its task has ended well.
    /// After a fault or a kill, that one batch comes again. So does all of a file that another program has replaced.
    /// </summary>
    /// <param name="send">Takes lines of UTF-8, without their ends. They are valid until its task ends.</param>
    /// <param name="cancellationToken">Stops between batches.</param>
    /// <returns>The number of lines.</returns>
    /// <exception cref="InputException">A line is too long to be read. The next call goes on after it.</exception>
    public async Task<long> ReadNewAsync(
        Func<IReadOnlyList<ReadOnlyMemory<byte>>, CancellationToken, Task> send, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(send);
        using var turn = await Task.Run(() => _checkpoint.Lock.Acquire(cancellationToken), cancellationToken).ConfigureAwait(false);
        var saved = _checkpoint.Load();
        using var tail = ChannelTail.Open(_path, saved);
        long count = 0;
        while (tail.Read() is { } block)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (Split(block.Bytes) is { Count: > 0 } lines)
            {
                await send(lines, cancellationToken).ConfigureAwait(false);
                count += lines.Count;
            }

            _checkpoint.Save(saved = tail.Position);
            if (block.IsTooLong)
            {
                throw new InputException(
                    block.Path, FormattableString.Invariant($"Line {block.FirstLine} of {block.Path} is too long, and was skipped."));
            }
        }

        // Rolled files that had nothing new are finished too, and retention may take them.
        if (!tail.Position.Equals(saved))
        {
            _checkpoint.Save(tail.Position);
        }

        return count;
    }

    // Erased events leave blank lines.
    private static List<ReadOnlyMemory<byte>> Split(ReadOnlyMemory<byte> bytes)
    {
        List<ReadOnlyMemory<byte>> lines = [];
        foreach (var range in bytes.Span.Split((byte)'\n'))
        {
            if (bytes[range].Trim(" \t\r"u8) is { IsEmpty: false } line)
            {
                lines.Add(line);
            }
        }

        return lines;
    }
}
