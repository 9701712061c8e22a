using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace MinimalApi;

/// <summary>
/// Stands in for a model provider, so that the sample needs no key. Of its models, demo-large is slow and demo-flaky often fails.
/// </summary>
internal sealed class SimulatedChatClient : IChatClient
{
    private static readonly ChatClientMetadata Metadata = new("simulated", defaultModelId: "demo-small");

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options, CancellationToken cancellationToken) =>
        GetStreamingResponseAsync(messages, options, cancellationToken).ToChatResponseAsync(cancellationToken);

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        int msPerWord = options?.ModelId == "demo-large" ? 20 : 4;
        await Task.Delay(Random.Shared.Next(3 * msPerWord, 15 * msPerWord), cancellationToken);
        if (options?.ModelId == "demo-flaky" && Random.Shared.Next(4) == 0)
        {
            throw new HttpRequestException("The model is overloaded.");
        }

        string[] prompt = messages.Last().Text.Split(' ');
        string[] answer = ["You", "said:", .. prompt];
        foreach (string word in answer)
        {
            yield return new ChatResponseUpdate(ChatRole.Assistant, word + " ");
            await Task.Delay(msPerWord, cancellationToken);
        }

        var usage = new UsageDetails { InputTokenCount = prompt.Length, OutputTokenCount = answer.Length };
        yield return new ChatResponseUpdate(ChatRole.Assistant, [new UsageContent(usage)]) { FinishReason = ChatFinishReason.Stop };
    }

    public object? GetService(Type serviceType, object? serviceKey) => serviceType == typeof(ChatClientMetadata) ? Metadata : null;

    public void Dispose()
    {
    }
}
