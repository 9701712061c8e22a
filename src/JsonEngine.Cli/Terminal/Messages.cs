using JsonEngine.Querying.Results;

namespace JsonEngine.Cli.Terminal;

/// <summary>Everything that is no result goes to standard error, with any logged text in it made harmless.</summary>
internal static class Messages
{
    public static void Error(string message) => Plain($"error: {message}");

    public static void Warning(string message) => Plain($"warning: {message}");

    public static void Plain(string message) =>
        Console.Error.WriteLine(string.Join(Environment.NewLine, message.Split('\n').Select(TerminalText.Escape)));
}
