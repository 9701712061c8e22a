using JsonEngine.Collection;

namespace JsonEngine;

public sealed partial class DataCollector
{
    private static CollectResult Disabled => new(CollectStatus.Disabled);

    /// <summary>Null when nothing would come of the schema's events.</summary>
    private Channel? ChannelOf(string schemaName)
    {
        ObjectDisposedException.ThrowIf(_isDisposed != 0, this);
        Channel channel = _channels[schemaName];
        return _intake.Wants(channel) ? channel : null;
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
        submission.Errors is null ? submission.Channel : _channels[ChannelPlan.Rejections];

    private CollectResult Conclude(in Submission submission, CollectStatus status)
    {
        _exitFlush.FlushIfExiting();
        return submission.Errors is not { } errors ? new CollectResult(status)
            : _isStrict ? throw new InvalidEventException(submission.Channel.Plan.Schema, errors)
            : new CollectResult(CollectStatus.Rejected, errors);
    }
}
