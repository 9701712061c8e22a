using JsonEngine.Collection;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Cli.Terminal;

/// <summary>Shows the collector's log as warnings, except for what the command reports better itself.</summary>
internal sealed class CollectorMessages(Invocation run) : ILoggerFactory, ILogger
{
    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (eventId.Name is not (nameof(CollectorLog.EventRejected) or nameof(CollectorLog.EventsLost)))
        {
            run.Warn(formatter(state, exception) + (exception is null ? "" : $" The cause: {exception.Message}"));
        }
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose()
    {
    }
}
