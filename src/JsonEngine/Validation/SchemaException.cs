namespace JsonEngine;

/// <summary>A schema that is broken or cannot be enforced. The message names the document, the line and the column.</summary>
public sealed class SchemaException : JsonEngineException
{
    /// <summary>Creates the exception.</summary>
    public SchemaException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
