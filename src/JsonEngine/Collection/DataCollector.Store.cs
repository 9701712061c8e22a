using JsonEngine.Collection;

namespace JsonEngine;

public sealed partial class DataCollector
{
    private static CollectResult Disabled => new(CollectStatus.Disabled);

    /// <summary>For a caller that can try again: null, with no drop counted, when the buffer is full. It makes no sample.</summary>
    internal CollectResult? Offer<TEvent>(TEvent value)
        where TEvent : IEvent<TEvent>
    {
        if (ChannelOf(TEvent.Schema.Name) is not { } channel)
        {
            return Disabled;
        }

        Submission submission = _intake.Prepare(channel, value);
        CollectStatus? status = TargetOf(submission).TryAdd(submission.Line.WrittenSpan);
        submission.Line.Return();
        return submission.Errors is { } errors ? new(CollectStatus.Rejected, errors) : status is { } known ? new(known) : null;
    }

    /// <summary>Null when nothing would come of the schema's events.</summary>
    private Channel? ChannelOf(string schemaName)
    {
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        return _channels?[schemaName] is { } channel && _intake.Wants(channel) ? channel : null;
    }

    private CollectResult Store(in Submission submission)
    {
        Channel target = TargetOf(submission);
        CollectStatus? status;
        while ((status = target.Offer(submission.Line.WrittenSpan)) is null)
        {
            target.WaitForRoom();
        }

        submission.Line.Return();
        if (submission.Sample is { } sample && status != CollectStatus.Dropped)
        {
            Collect(sample);
        }

        return Conclude(submission, status.Value);
    }

    private CollectResult StoreOrDrop(in Submission submission)
    {
        Channel target = TargetOf(submission);
        CollectStatus status = target.TryAdd(submission.Line.WrittenSpan) ?? target.Drop();
        submission.Line.Return();
        if (submission.Sample is { } sample && status != CollectStatus.Dropped)
        {
            CollectOrDrop(sample);
        }

        return Conclude(submission, status);
    }

    private async ValueTask<CollectResult> StoreAsync(Submission submission, CancellationToken cancellation)
    {
        Channel target = TargetOf(submission);
        CollectStatus? status;
        while ((status = target.Offer(submission.Line.WrittenSpan)) is null)
        {
            await target.WhenRoom().WaitAsync(cancellation).ConfigureAwait(false);
        }

        submission.Line.Return();
        if (submission.Sample is { } sample && status != CollectStatus.Dropped)
        {
            // The comparison is stored by now, and a caller who was told "cancelled" might send it again.
            await CollectAsync(sample, CancellationToken.None).ConfigureAwait(false);
        }

        return Conclude(submission, status.Value);
    }

    private Channel TargetOf(in Submission submission) =>
        submission.Errors is null ? submission.Channel : _channels![ChannelPlan.Rejections];

    private CollectResult Conclude(in Submission submission, CollectStatus status)
    {
        _exitFlush!.FlushIfExiting();
        return submission.Errors is not { } errors ? new CollectResult(status)
            : _isStrict ? throw new InvalidEventException(submission.Channel.Plan.Schema, errors)
            : new CollectResult(CollectStatus.Rejected, errors);
    }
}
