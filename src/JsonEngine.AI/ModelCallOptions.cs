using Microsoft.Extensions.Logging;

namespace JsonEngine;

/// <summary>What is recorded of model calls.</summary>
public sealed class ModelCallOptions
{
    /// <summary>
    /// Whether prompts, answers and tool calls are written to disk. They are not by default: input and output are then empty.
    /// </summary>
    public bool RecordContent { get; set; }

    /// <summary>
    /// Prices by model name, ignoring case. The name that the provider answers with is looked up first, then the one asked for.
    /// Any other model is priced by <see cref="JsonEngineOptions.PriceList"/>, if that has it.
    /// </summary>
    public IDictionary<string, ModelPrice> Prices { get; } = new Dictionary<string, ModelPrice>(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// Who is paid for the calls, such as <c>openai</c> or <c>azure</c>. Set it behind a gateway or a proxy: an address that is no
    /// provider's may be a server of your own, so its calls get no list price.
    /// </summary>
    public string? Provider { get; set; }

    /// <summary>The task_id of the events. By default, chat or embedding.</summary>
    public string? TaskId { get; set; }

    /// <summary>Tags that every event gets.</summary>
    public IList<string> Tags { get; } = [];

    /// <summary>
    /// Gives the session_id when a call starts, for instance from the current request. By default it is the conversation id.
    /// </summary>
    public Func<string?>? SessionId { get; set; }

    /// <summary>Told when a call cannot be recorded or priced. By default, the pipeline's logger, or else the collector's.</summary>
    public ILogger? Logger { get; set; }

    /// <summary>The clock for timestamps and latencies.</summary>
    public TimeProvider TimeProvider { get; set; } = TimeProvider.System;
}
