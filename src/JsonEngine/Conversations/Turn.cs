using System.Text.Json;

namespace JsonEngine.Conversations;

/// <summary>One message of a conversation, whoever recorded it.</summary>
internal sealed record Turn(string Role, string Text, IReadOnlyList<TurnPart> Parts)
{
    public const string System = "system";
    public const string User = "user";
    public const string Assistant = "assistant";
    public const string Tool = "tool";

    public Turn(string role, string text)
        : this(role, text, [])
    {
    }
}

/// <summary>What a message holds beside its text.</summary>
internal abstract record TurnPart;

internal sealed record ToolCallPart(string? Id, string Name, JsonElement? Arguments) : TurnPart;

internal sealed record ToolResultPart(string? Id, JsonElement? Result) : TurnPart;

internal sealed record ReasoningPart(string Text) : TurnPart;

/// <summary>An attachment or any other part, which is named and not kept.</summary>
internal sealed record OtherPart(string Type, string? MediaType, string? Uri) : TurnPart;
