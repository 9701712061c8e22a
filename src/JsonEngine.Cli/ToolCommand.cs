using System.CommandLine;
using System.Runtime.InteropServices;
using JsonEngine.Cli.Terminal;

namespace JsonEngine.Cli;

/// <summary>A command of the tool. Whatever goes wrong in it ends as one message and an exit code, never a stack trace.</summary>
internal abstract class ToolCommand : Command
{
    // A command that waits on standard input cannot see the token.
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(3);

    protected ToolCommand(string name, string description)
        : base(name, description) => SetAction(RunGuarded);

    /// <summary>Command lines for the help, without the tool's name.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>More help, after the examples.</summary>
    public virtual string? Remarks => null;

    /// <returns>An <see cref="ExitCode"/>.</returns>
    protected abstract int Run(Invocation run);

    private int RunGuarded(ParseResult arguments)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        var run = new Invocation(arguments, stop.Token);
        try
        {
            foreach (string path in Options.OfType<OutputFileOption>().Select(run.Get).OfType<string>())
            {
                OutputGuard.Check(path);
            }

            return Run(run);
        }
        catch (Exception exception)
        {
            run.Progress.End();
            return Report(exception, stop.IsCancellationRequested);
        }
        finally
        {
            run.Progress.End();
        }

        // A second signal ends the process at once.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
            Task.Delay(TimeToStop).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
        }
    }

    private static int Report(Exception exception, bool wasInterrupted)
    {
        switch (exception)
        {
            case AggregateException { InnerException: { } inner }:
                return Report(inner, wasInterrupted);
            case OutputClosedException:
                return ExitCode.Done;
            case OperationCanceledException when wasInterrupted:
                return ExitCode.Interrupted;
            case UnauthorizedAccessException:
                Messages.Error($"{exception.Message} Check the permissions of that path and its directory, or name another.");
                return ExitCode.Failed;
            case JsonEngineException or IOException or ArgumentException or InvalidDataException:
                Messages.Error(exception.Message);
                return exception is BadLineException ? ExitCode.BadData : ExitCode.Failed;
            case OutOfMemoryException:
                Messages.Error("Out of memory. Fewer groups, --limit, or approx_ metrics in place of exact ones need less.");
                return ExitCode.Failed;
            default:
                Messages.Error($"Unexpected {exception.GetType()}: {exception.Message}");
                return ExitCode.Failed;
        }
    }
}
