using System.Text.Json;
using JsonEngine.Conversations;
using JsonEngine.Dashboard.Figures;
using JsonEngine.Tracing;

namespace JsonEngine.Dashboard.Views;

/// <summary>A call as a line of a list. What its page's address or a link is made of stays whole.</summary>
internal sealed record CallSummary(
    string? Id,
    long Time,
    string Engine,
    string Task,
    string Trace,
    string? Session,
    string? User,
    bool Success,
    string? Status,
    string? Error,
    long Latency,
    long? FirstToken,
    long? TokensIn,
    long? TokensOut,
    double? Cost,
    string? Prompt,
    string? Answer,
    IReadOnlyList<MeanScore>? Scores)
{
    private const int PreviewLength = 300;

    public static CallSummary Of(Call call, ScoreBook scores) => new(
        call.ModelCall?.Id,
        call.Timestamp.ToUnixTimeSeconds(),
        call.EngineId,
        call.TaskId.Cut(),
        call.TraceId,
        call.SessionId,
        call.ModelCall?.UserId.Cut(),
        call.Metrics.Success,
        call.Status.Cut(),
        call.ErrorType.Cut(),
        call.Metrics.LatencyMs,
        call.Metrics.TimeToFirstTokenMs,
        call.Metrics.TokensInput,
        call.Metrics.TokensOutput,
        call.Metrics.CostUsd,
        Preview(call.Input, Turn.User),
        Preview(call.Output, Turn.Assistant),
        MeanScore.Of(scores.For(call.ModelCall?.Id, call.TraceId)));

    // The last thing said in a role tells a call from the others of its conversation.
    private static string? Preview(JsonElement content, string role)
    {
        var turns = TurnReader.Read(content, role);
        string[] tools = [.. turns.SelectMany(turn => turn.Parts).OfType<ToolCallPart>().Select(tool => tool.Name)];
        return (turns.FindLast(turn => turn.Role == role && turn.Text != "")?.Text
            ?? (tools.Length > 0 ? $"Calls {string.Join(", ", tools)}" : turns.FindLast(turn => turn.Text != "")?.Text)).Cut(PreviewLength);
    }
}
