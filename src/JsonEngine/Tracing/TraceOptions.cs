namespace JsonEngine.Tracing;

/// <summary>Which activities of this process are stored as spans, and how much of them.</summary>
public sealed class TraceOptions
{
    /// <summary>
    /// The names of the activity sources to listen to; a <c>*</c> at the end stands for any rest. It starts with those of
    /// Microsoft.Extensions.AI, Agent Framework, Semantic Kernel and the OpenAI client. Add your own.
    /// </summary>
    public IList<string> Sources { get; } =
    [
        "Experimental.Microsoft.Extensions.AI*", "Microsoft.Extensions.AI*", "Experimental.Microsoft.Agents.AI*", "Microsoft.Agents.AI*",
        "Microsoft.SemanticKernel*", "OpenAI.*",
    ];

    /// <summary>
    /// Whether prompts, answers, and tools' arguments and results are written to disk, if the source puts them in its activities.
    /// They are not by default.
    /// </summary>
    public bool RecordContent { get; set; }

    /// <summary>The <c>service</c> of the spans. By default, the application's name.</summary>
    public string? Service { get; set; }
}
