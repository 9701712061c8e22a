namespace JsonEngine;

/// <summary>A query that cannot be understood or run: a syntax error, an unknown column, or types that do not go together.</summary>
public sealed class QueryException : JsonEngineException
{
    internal QueryException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
