using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Time.Testing;

namespace JsonEngine.AI.Tests;

/// <summary>Plays a script, 10 ms a step on its clock. A step is text, other content, a whole update, or an exception to throw.</summary>
internal sealed class ScriptedClient(params object[] script) : IChatClient
{
    public FakeTimeProvider Clock { get; } = new();

    public ChatClientMetadata Metadata { get; init; } = new(defaultModelId: "scripted");

    public ChatOptions? LastOptions { get; private set; }

    public bool StreamWasClosed { get; private set; }

    public Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options, CancellationToken cancellationToken) =>
        GetStreamingResponseAsync(messages, options, cancellationToken).ToChatResponseAsync(cancellationToken);

    public async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        Assert.NotEmpty(messages);
        LastOptions = options;
        try
        {
            foreach (object step in script)
            {
                await Task.Yield();
                cancellationToken.ThrowIfCancellationRequested();
                Clock.Advance(TimeSpan.FromMilliseconds(10));
                yield return step switch
                {
                    string text => new ChatResponseUpdate(ChatRole.Assistant, text),
                    AIContent content => new ChatResponseUpdate(ChatRole.Assistant, [content]),
                    ChatResponseUpdate update => update,
                    _ => throw (Exception)step,
                };
            }
        }
        finally
        {
            StreamWasClosed = true;
        }
    }

    public object? GetService(Type serviceType, object? serviceKey) =>
        serviceType == typeof(ChatClientMetadata) ? Metadata : null;

    public void Dispose()
    {
    }
}
