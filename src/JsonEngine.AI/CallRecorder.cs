using System.Text.Json;
using Microsoft.Extensions.Logging;

namespace JsonEngine.AI;

/// <summary>Starts and stores the records of model calls, and keeps every failure in doing so away from the call itself.</summary>
internal sealed partial class CallRecorder(DataCollector collector, ModelCallOptions options)
{
    public bool RecordsContent => options.RecordContent;

    public ModelCall Start(string kind, string? model, string? conversationId, Func<JsonElement> describeInput)
    {
        string? session = null;
        var input = CallContent.None;
        Guard(() => session = options.SessionId?.Invoke());
        Guard(() => input = RecordsContent ? describeInput() : input);
        return new ModelCall(options, kind, model) { SessionId = session ?? conversationId, Input = input };
    }

    public void Finish(ModelCall call, Func<JsonElement>? describeOutput)
    {
        Guard(call.StopClock);
        if (RecordsContent && describeOutput is not null)
        {
            Guard(() => call.Output = describeOutput());
        }

        Guard(() => collector.Collect(call.ToEvent()));
    }

    public void Guard(Action telemetry)
    {
        try
        {
            telemetry();
        }
        catch (Exception exception)
        {
            if (options.Logger is { } logger)
            {
                LogNotRecorded(logger, exception);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "A model call could not be recorded in full.")]
    private static partial void LogNotRecorded(ILogger logger, Exception exception);
}
