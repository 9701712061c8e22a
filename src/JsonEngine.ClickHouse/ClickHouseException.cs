namespace JsonEngine;

/// <summary>
/// ClickHouse cannot be reached, reports an error, or holds a table that does not fit. The message never holds a password.
/// </summary>
public sealed class ClickHouseException : JsonEngineException
{
    internal ClickHouseException(string message, bool isTransient, int? code = null, Exception? innerException = null)
        : base(message, innerException) => (IsTransient, Code) = (isTransient, code);

    /// <summary>The server's error code, if it gave one.</summary>
    public int? Code { get; }

    /// <summary>Whether trying again may help, as after an outage, with nothing changed.</summary>
    public bool IsTransient { get; }

    /// <summary>How long the server, or a proxy before it, asked to be left alone.</summary>
    internal TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the request was refused for its size.</summary>
    internal bool IsTooLarge { get; init; }
}
