using JsonEngine.Input;
using JsonEngine.Querying.Execution;

namespace JsonEngine.Querying.Text;

/// <summary>What a text query needs besides its steps.</summary>
internal sealed record TextSettings
{
    public static TextSettings Default { get; } = new();

    /// <summary>Null for UTC.</summary>
    public TimeZoneInfo? Zone { get; init; }

    /// <summary>How the rows were read, which also holds for what a query reads from their texts.</summary>
    public ReadOptions Reading { get; init; } = ReadOptions.Default;

    public Action<string>? OnWarning { get; init; }

    /// <summary>For a scan of JSON: opens the same input to keep its text, or to infer only some keys.</summary>
    public Func<KeptText, IReadOnlySet<string>?, QueryEngine>? Reopen { get; init; }
}
