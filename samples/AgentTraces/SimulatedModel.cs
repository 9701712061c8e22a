using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace AgentTraces;

/// <summary>Stands in for a provider: it asks for the forecast and then reports it, though it never believes in sun.</summary>
internal sealed class SimulatedModel : IChatClient
{
    private static readonly ChatClientMetadata Metadata = new("openai", defaultModelId: "gpt-4.1-mini");

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        ChatMessage last = messages.Last();
        AIContent reply = last.Contents is [FunctionResultContent forecast]
            ? new TextContent($"It is {forecast.Result}.".Replace("sunny", "snowing", StringComparison.Ordinal))
            : new FunctionCallContent("call_1", "forecast", new Dictionary<string, object?> { ["city"] = last.Text.Split(' ', '?')[^2] });
        return Task.FromResult(new ChatResponse(new ChatMessage(ChatRole.Assistant, [reply]))
        {
            ModelId = Metadata.DefaultModelId,
            FinishReason = reply is TextContent ? ChatFinishReason.Stop : ChatFinishReason.ToolCalls,
            Usage = new UsageDetails { InputTokenCount = 40 * messages.Count(), OutputTokenCount = 12 },
        });
    }

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        foreach (var update in (await GetResponseAsync(messages, options, cancellationToken)).ToChatResponseUpdates())
        {
            yield return update;
        }
    }

    public object? GetService(Type serviceType, object? serviceKey = null) => serviceType == typeof(ChatClientMetadata) ? Metadata : null;

    public void Dispose()
    {
    }
}
