namespace JsonEngine;

/// <summary>
/// A fault in data, a schema, a setting or a query. Its message names the cause and the place, and is fit to show to a user.
/// </summary>
public class JsonEngineException : Exception
{
    /// <summary>Creates the exception.</summary>
    public JsonEngineException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
