using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>What has been seen of a call's answer so far.</summary>
internal sealed class Answer(string? provider)
{
    // The names under which adapters count cache writes: Anthropic's, and Bedrock's.
    private static readonly string[] CacheWriteCounts = ["CacheCreationInputTokens", "CacheWriteInputTokens"];

    private Outcome? _failure;
    private bool _isComplete;
    private bool _awaitsEnd;

    // The first failure stands: what follows it is its consequence.
    public Outcome Outcome => _failure ?? (_isComplete ? Outcome.Ok : Outcome.Abandoned);

    public UsageDetails Usage { get; } = new();

    public string? Model { get; private set; }

    public string? ConversationId { get; private set; }

    public string? FinishReason { get; private set; }

    /// <summary>Whether any text, reasoning or tool call has come.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>The provider's own object that holds the usage.</summary>
    public object? RawUsage { get; private set; }

    public long? CacheWrites
    {
        get
        {
            foreach (string name in CacheWriteCounts)
            {
                if (Usage.AdditionalCounts?.TryGetValue(name, out long count) == true)
                {
                    return count;
                }
            }

            return null;
        }
    }

    public void Observe(string? model, UsageDetails? usage)
    {
        Model = string.IsNullOrEmpty(model) ? Model : model;
        if (usage is not null)
        {
            Usage.Add(usage);
        }
    }

    public void Observe(ChatResponse response)
    {
        Observe(response.ModelId, response.Usage);
        (ConversationId, RawUsage) = (response.ConversationId, response.RawRepresentation);
        bool hasContent = false;
        foreach (var message in response.Messages)
        {
            hasContent |= ObserveContents(message.Contents);
        }

        ObserveFinish(response.FinishReason, response.RawRepresentation);
        if (RawReply.IsOpenAI(RawUsage) && (!hasContent || response.Usage is null))
        {
            _failure ??= RawReply.Of(RawUsage)?.Failure;
        }
    }

    public void Observe(ChatResponseUpdate update)
    {
        object? raw = update.RawRepresentation;
        Observe(update.ModelId, usage: null);
        ConversationId ??= update.ConversationId;
        bool hasContent = ObserveContents(update.Contents);
        HasBegun |= hasContent;
        if (RawUsage is null && raw is not null)
        {
            // Anthropic details the usage in its first event. It and OpenAI always say when an answer is over.
            (RawUsage, _awaitsEnd) = (raw, RawReply.IsOpenAI(raw) || RawReply.IsAnthropic(raw));
        }

        bool hasUsage = false;
        foreach (var content in update.Contents)
        {
            if (content is UsageContent usage)
            {
                hasUsage = true;
                Usage.Add(usage.Details);
                (RawUsage, _awaitsEnd) = (raw ?? RawUsage, _awaitsEnd && !RawReply.IsOpenAI(raw));
            }
        }

        ObserveFinish(update.FinishReason, raw);

        // A reader that stops at the last word has had the whole answer. After tool calls, a further round may follow.
        _isComplete |= update.FinishReason is { } reason && reason != ChatFinishReason.ToolCalls;
        if (!hasContent && _failure is null && RawReply.MayEndStream(raw) && RawReply.Of(raw) is { } reply)
        {
            ObserveEnd(reply, hasUsage ? null : reply.Usage, raw);
        }
    }

    /// <summary>Notes that the client has returned, or has ended its stream.</summary>
    public void End()
    {
        _isComplete = true;
        _failure ??= _awaitsEnd ? Outcome.OfCode("stream_ended_early") : null;
    }

    public void Fail(Exception exception, CancellationToken cancellation) => _failure ??= Outcome.Of(exception, cancellation);

    private bool ObserveContents(IList<AIContent> contents)
    {
        bool hasContent = false;
        for (int index = 0; index < contents.Count; index++)
        {
            _failure ??= contents[index] is ErrorContent error ? Outcome.OfCode(error.ErrorCode ?? nameof(ErrorContent)) : null;
            hasContent |= contents[index] is not (TextContent { Text: "" } or ErrorContent or UsageContent);
        }

        return hasContent;
    }

    private void ObserveFinish(ChatFinishReason? reason, object? raw)
    {
        if (reason is null)
        {
            return;
        }

        (FinishReason, _awaitsEnd) = (reason.Value.Value, false);
        if (reason == ChatFinishReason.ContentFilter)
        {
            // Anthropic's adapter calls a refusal that, and nothing else.
            _failure ??= RawReply.IsAnthropic(raw) || provider == "anthropic" ? Outcome.Refused : Outcome.Filtered;
        }
        else if (FinishReason is "refusal" or "error")
        {
            _failure ??= Outcome.OfCode(FinishReason);
        }
    }

    /// <summary>The adapter passes on neither the reason nor the usage of a response that fails or is cut short.</summary>
    private void ObserveEnd(RawReply reply, UsageDetails? usage, object? raw)
    {
        _failure = reply.Failure;
        if (reply.FinishReason is { } reason)
        {
            (FinishReason, _isComplete, _awaitsEnd) = (reason, true, false);
        }

        if (usage is not null)
        {
            Usage.Add(usage);
            RawUsage = raw;
        }
    }
}
