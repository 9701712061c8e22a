namespace JsonEngine.Analyzers;

internal static class Excerpts
{
    /// <summary>An operation's source on one line, cut to fit a message.</summary>
    public static string Of(IOperation operation)
    {
        string text = operation.Syntax.WithoutTrivia().NormalizeWhitespace(eol: " ").ToString();
        return text.Length <= 80 ? text : text[..80] + "...";
    }
}
