namespace JsonEngine.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>There were invalid events, or a bad line under <c>--strict</c>.</summary>
    public const int BadData = 1;

    /// <summary>Wrong usage, or input or output that cannot be used.</summary>
    public const int Failed = 2;

    /// <summary>What shells expect after Ctrl-C.</summary>
    public const int Interrupted = 130;
}
