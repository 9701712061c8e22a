namespace JsonEngine;

/// <summary>What became of a collected event.</summary>
public enum CollectStatus
{
    /// <summary>It is in the buffer, and will be written.</summary>
    Accepted,

    /// <summary>It is invalid, and goes to <c>rejected.jsonl</c> instead.</summary>
    Rejected,

    /// <summary>The buffer was full, and the options or the method called say to drop.</summary>
    Dropped,

    /// <summary>Its channel, or the whole collector, is switched off.</summary>
    Disabled,
}

/// <summary>What became of a collected event, and why.</summary>
public readonly record struct CollectResult
{
    private readonly IReadOnlyList<ValidationError>? _errors;

    internal CollectResult(CollectStatus status, IReadOnlyList<ValidationError>? errors = null)
    {
        Status = status;
        _errors = errors;
    }

    /// <summary>What became of the event.</summary>
    public CollectStatus Status { get; }

    /// <summary>Whether the event will be written.</summary>
    public bool IsAccepted => Status == CollectStatus.Accepted;

    /// <summary>Why it was rejected; empty if it was not.</summary>
    public IReadOnlyList<ValidationError> Errors => _errors ?? [];
}
