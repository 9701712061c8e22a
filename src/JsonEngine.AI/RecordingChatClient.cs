using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

internal sealed class RecordingChatClient(IChatClient inner, CallRecorder recorder) : DelegatingChatClient(inner)
{
    private readonly string? _defaultModel = inner.GetService<ChatClientMetadata>()?.DefaultModelId;

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        var call = Start(ref messages, options);
        ChatResponse? response = null;
        try
        {
            response = await base.GetResponseAsync(messages, options, cancellationToken).ConfigureAwait(false);
            recorder.Guard(() => call.Observe(response));
            call.Succeed();
            return response;
        }
        catch (Exception exception)
        {
            call.Fail(exception, cancellationToken);
            throw;
        }
        finally
        {
            recorder.Finish(call, () => CallContent.OfMessages(response?.Messages ?? [], ChatRole.Assistant));
        }
    }

    public override async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var call = Start(ref messages, options);
        List<ChatResponseUpdate>? kept = recorder.RecordsContent ? [] : null;
        IAsyncEnumerator<ChatResponseUpdate>? updates = null;
        try
        {
            while (true)
            {
                // C# allows no yield inside a try that has a catch, hence the enumerator by hand.
                try
                {
                    updates ??= base.GetStreamingResponseAsync(messages, options, cancellationToken).GetAsyncEnumerator(cancellationToken);
                    if (!await updates.MoveNextAsync().ConfigureAwait(false))
                    {
                        call.Succeed();
                        break;
                    }
                }
                catch (Exception exception)
                {
                    call.Fail(exception, cancellationToken);
                    throw;
                }

                var update = updates.Current;
                recorder.Guard(() => call.Observe(update));
                kept?.Add(update);
                yield return update;
            }
        }
        finally
        {
            recorder.Finish(call, () => CallContent.OfMessages((kept ?? []).ToChatResponse().Messages, ChatRole.Assistant));
            if (updates is not null)
            {
                await updates.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private ModelCall Start(ref IEnumerable<ChatMessage> messages, ChatOptions? options)
    {
        ArgumentNullException.ThrowIfNull(messages);

        // The caller's sequence may be one that can be read only once.
        var sent = messages = recorder.RecordsContent && messages is not IReadOnlyCollection<ChatMessage> ? [.. messages] : messages;
        return recorder.Start("chat", options?.ModelId ?? _defaultModel, options?.ConversationId, () => CallContent.OfMessages(
            options?.Instructions is { } instructions ? sent.Prepend(new ChatMessage(ChatRole.System, instructions)) : sent,
            ChatRole.User));
    }
}
