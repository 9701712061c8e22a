using System.CommandLine;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli;

/// <summary>One run of a command: its arguments, where its results go, and the signal to stop.</summary>
internal sealed class Invocation
{
    private readonly ParseResult _arguments;

    public Invocation(ParseResult arguments, CancellationToken cancellation)
    {
        _arguments = arguments;
        Cancellation = cancellation;
        Output = new StandardOutput(Progress.End);
    }

    /// <summary>Cancelled by Ctrl-C and SIGTERM.</summary>
    public CancellationToken Cancellation { get; }

    public ProgressBar Progress { get; } = new();

    /// <summary>Standard output, unbuffered.</summary>
    public Stream Output { get; }

    public T? Get<T>(Option<T> option) => _arguments.GetValue(option);

    public T? Get<T>(Argument<T> argument) => _arguments.GetValue(argument);

    public void Warn(string message)
    {
        Progress.End();
        Messages.Warning(message);
    }
}
