namespace JsonEngine.Tracing;

/// <summary>What a model call is for, and for whom. A label that is not set is taken from the scope or the pipeline around it.</summary>
public sealed record CallLabels
{
    /// <summary>The kind of work, such as <c>summarize</c>.</summary>
    public string? TaskId { get; init; }

    /// <summary>The user that the call is made for.</summary>
    public string? UserId { get; init; }

    /// <summary>The conversation that the call belongs to.</summary>
    public string? SessionId { get; init; }

    /// <summary>Tags, which are added to those around the call.</summary>
    public IReadOnlyList<string>? Tags { get; init; }

    internal CallLabels Within(CallLabels? outer) => outer is null ? this : new()
    {
        TaskId = string.IsNullOrEmpty(TaskId) ? outer.TaskId : TaskId,
        UserId = string.IsNullOrEmpty(UserId) ? outer.UserId : UserId,
        SessionId = string.IsNullOrEmpty(SessionId) ? outer.SessionId : SessionId,
        Tags = Tags is null || outer.Tags is null ? Tags ?? outer.Tags : [.. outer.Tags.Union(Tags)],
    };
}
