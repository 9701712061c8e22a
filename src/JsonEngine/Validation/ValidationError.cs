using JsonEngine.Validation;

namespace JsonEngine;

/// <summary>One way in which a document or an event breaks its schema.</summary>
/// <param name="Pointer">The JSON pointer of the value at fault, such as <c>/metrics/latency_ms</c>; empty for the whole document.</param>
/// <param name="Keyword">The schema keyword that failed, such as <c>minimum</c>, or <c>json</c> when the text is not JSON.</param>
/// <param name="Message">A plain sentence that says what is wrong.</param>
public sealed record ValidationError(string Pointer, string Keyword, string Message)
{
    /// <summary>The pointer, then the message, on one line with no control characters.</summary>
    public override string ToString() => Pointer.Length == 0 ? Message : $"{JsonExcerpt.Printable(Pointer)}: {Message}";
}
