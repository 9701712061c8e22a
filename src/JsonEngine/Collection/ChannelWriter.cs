using JsonEngine.Storage;

namespace JsonEngine.Collection;

/// <summary>What a channel's writer has done so far.</summary>
internal readonly record struct WriteTotals(long Lines, long Bytes, long Writes, TimeSpan Time, long Failures, Exception? Error);

/// <summary>
/// The thread that moves one channel's lines from its buffer to its file. What arrives during one write and sync goes out in the
/// next, so the cost of a sync is shared by more events the busier the channel is. Lines that could not be written are kept and retried.
/// </summary>
/// <remarks>It is a thread of its own so that producers that block the whole thread pool cannot block it too.</remarks>
internal sealed class ChannelWriter(string path, ChannelBuffer buffer, LineAppender appender, CollectorContext context)
{
    private const int AttemptsAtClose = 3;
    private const int FirstRetryBytes = 16 << 10;
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan SlowestRetry = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Lock _totalsGate = new();
    private WriteTotals _totals;
    private int _writtenOfTaken;
    private long _bytesAtOnce = int.MaxValue;

    /// <summary>Completes after the buffer was closed and emptied, or fails with what was lost.</summary>
    public Task Stopped => _stopped.Task;

    /// <summary>Told how long each write took.</summary>
    public Action<TimeSpan>? Wrote { get; init; }

    public WriteTotals Totals
    {
        get
        {
            lock (_totalsGate)
            {
                return _totals;
            }
        }

        private set
        {
            lock (_totalsGate)
            {
                _totals = value;
            }
        }
    }

    public void Start() => new Thread(Run) { IsBackground = true, Name = "JsonEngine writer" }.UnsafeStart();

    private static void Complete(TaskCompletionSource? waiter, Exception? error) =>
        _ = error is null ? waiter?.TrySetResult() : waiter?.TrySetException(error);

    private void Run()
    {
        TimeSpan pause = Timeout.InfiniteTimeSpan;
        for (int attemptsLeft = AttemptsAtClose; ;)
        {
            buffer.Due.Wait(pause);
            (TaskCompletionSource? flush, bool isLast) = buffer.BeginWrite();
            Exception? error = TryWriteAll();
            buffer.IsHopeless = error is not null && context.IsStopping;
            Complete(flush, error is null ? null : Explain(error, "They are kept in memory and will be tried again."));
            if (isLast && (error is null || --attemptsLeft == 0))
            {
                Stop(error);
                return;
            }

            pause = error is null ? Timeout.InfiniteTimeSpan
                : isLast || pause == Timeout.InfiniteTimeSpan ? FirstRetry
                : TimeSpan.FromTicks(Math.Min(2 * pause.Ticks, SlowestRetry.Ticks));
        }
    }

    private void Stop(Exception? error)
    {
        IOException? loss = error is null ? null : Explain(error, "They are lost.");
        buffer.Free();
        if (loss is not null)
        {
            context.Logger.EventsLost(loss, buffer.Added.Lines - Totals.Lines, path);
        }

        Complete(_stopped, loss);
    }

    private Exception? TryWriteAll()
    {
        try
        {
            WriteTaken();
            _writtenOfTaken = 0;
            buffer.TakeNext();
            WriteTaken();
            Recover();
            return null;
        }
        catch (Exception error)
        {
            // Whatever it is, it must not end this thread, and the process with it.
            WriteTotals before = Totals;
            _bytesAtOnce = FirstRetryBytes;
            Totals = before with { Failures = before.Failures + 1, Error = error };
            if (before.Error is null)
            {
                context.Logger.WriteFailed(error, path);
            }

            return error;
        }
    }

    /// <summary>
    /// A write is whole or undone. After a failure they start small, so that a little free space is enough to go on, and so that
    /// each retry does not take all that the application has left.
    /// </summary>
    private void WriteTaken()
    {
        while (buffer.Taken[_writtenOfTaken..] is { IsEmpty: false } rest)
        {
            int last = (int)Math.Min(_bytesAtOnce, rest.Length) - 1;
            Write(rest[..(last + rest[last..].IndexOf((byte)'\n') + 1)]);
            _bytesAtOnce = Math.Min(2 * _bytesAtOnce, int.MaxValue);
        }
    }

    private void Write(ReadOnlySpan<byte> all)
    {
        long start = context.Time.GetTimestamp();
        ReadOnlySpan<byte> unwritten = all;
        WriteTotals totals = Totals;
        try
        {
            appender.Append(ref unwritten);
        }
        finally
        {
            ReadOnlySpan<byte> written = all[..^unwritten.Length];
            _writtenOfTaken += written.Length;
            Totals = totals = totals with { Lines = totals.Lines + written.Count((byte)'\n'), Bytes = totals.Bytes + written.Length };
        }

        TimeSpan elapsed = context.Time.GetElapsedTime(start);
        Totals = totals with { Writes = totals.Writes + 1, Time = totals.Time + elapsed };
        Wrote?.Invoke(elapsed);
    }

    private void Recover()
    {
        if (Totals is { Error: not null } failing)
        {
            Totals = failing with { Error = null };
            context.Logger.WritingResumed(path);
        }
    }

    private IOException Explain(Exception error, string consequence) =>
        new($"{buffer.Added.Lines - Totals.Lines} events could not be written to {path}. {consequence} The cause: {error.Message}", error);
}
