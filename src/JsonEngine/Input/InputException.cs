namespace JsonEngine;

/// <summary>Input that cannot be read: it is not JSON, is damaged, or is past a limit.</summary>
public class InputException : JsonEngineException
{
    /// <summary>Creates the exception.</summary>
    public InputException(string file, string message, Exception? innerException = null)
        : base(message, innerException)
    {
        File = file;
    }

    /// <summary>The file's path, or the stream's name.</summary>
    public string File { get; }

    /// <summary>Whether a query that reads fewer keys could still be answered.</summary>
    internal bool HasTooManyColumns { get; init; }
}
