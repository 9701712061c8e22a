using System.Diagnostics;
using Spectre.Console;

namespace JsonEngine.Cli.Terminal;

/// <summary>Shows on a terminal how far reading has come, once it has taken long enough to wonder.</summary>
internal sealed class ProgressBar : IProgress<ReadProgress>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(400);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _gate = new();
    private ReadProgress _latest;
    private Task? _drawing;
    private bool _isOver = Console.IsErrorRedirected;

    public void Report(ReadProgress value)
    {
        lock (_gate)
        {
            _latest = value;
            if (!_isOver && Stopwatch.GetElapsedTime(_started) > Patience)
            {
                _drawing ??= Task.Factory.StartNew(Draw, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            }
        }
    }

    /// <summary>Removes the bar for good, so that something else can be printed.</summary>
    public void End()
    {
        lock (_gate)
        {
            _isOver = true;
        }

        _drawing?.Wait();
    }

    private void Draw()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });
        ProgressColumn[] columns = [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn()];
        console.Progress().AutoClear(true).Columns(columns).Start(context =>
        {
            var bar = context.AddTask("Reading");
            while (Latest() is { } progress)
            {
                bar.Description = FormattableString.Invariant($"{progress.Rows:N0} rows");
                bar.IsIndeterminate = progress.TotalBytes is not > 0;
                bar.Value = bar.IsIndeterminate ? 0 : 100.0 * progress.BytesRead / progress.TotalBytes!.Value;
                Thread.Sleep(25);
            }
        });
    }

    private ReadProgress? Latest()
    {
        lock (_gate)
        {
            return _isOver ? null : _latest;
        }
    }
}
