using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

internal sealed class RecordingChatClient : DelegatingChatClient
{
    private readonly CallRecorder _recorder;
    private readonly Destination _destination;
    private readonly CacheProbe? _cache;

    public RecordingChatClient(IChatClient inner, CallRecorder recorder)
        : base(inner)
    {
        CacheProbe? cache = null;
        recorder.Guard(() => cache = CacheProbe.Behind(inner));
        (_recorder, _destination, _cache) = (recorder, Destination.Of(inner.GetService<ChatClientMetadata>()), cache);
    }

    public override async Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        var call = Start(ref messages, ref options);
        var passedCache = _cache?.Watch();
        ChatResponse? response = null;
        try
        {
            response = await base.GetResponseAsync(messages, options, cancellationToken).ConfigureAwait(false);
            _recorder.Guard(() =>
            {
                call.StopClock();
                response.AdditionalProperties = CallProperties.WithCallId(response.AdditionalProperties, call.Id);
                call.Answer.Observe(response);
            });
            call.Answer.End();
            call.IsCacheHit = _cache?.WasHit(passedCache!, call.Answer);
            return response;
        }
        catch (Exception exception)
        {
            _recorder.Guard(() => call.Answer.Fail(exception, cancellationToken));
            throw;
        }
        finally
        {
            _recorder.Finish(call, () => CallContent.OfMessages(response?.Messages ?? [], ChatRole.Assistant));
        }
    }

    public override async IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages,
        ChatOptions? options = null,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var call = Start(ref messages, ref options);
        var passedCache = _cache?.Watch();
        List<ChatResponseUpdate>? kept = _recorder.RecordsContent ? [] : null;
        IAsyncEnumerator<ChatResponseUpdate>? updates = null;
        try
        {
            while (true)
            {
                // C# allows no yield inside a try that has a catch, hence the enumerator by hand.
                try
                {
                    call.Span.Resume();
                    _cache?.Resume(passedCache);
                    updates ??= base.GetStreamingResponseAsync(messages, options, cancellationToken).GetAsyncEnumerator(cancellationToken);
                    if (!await updates.MoveNextAsync().ConfigureAwait(false))
                    {
                        call.Answer.End();
                        break;
                    }
                }
                catch (Exception exception)
                {
                    _recorder.Guard(() => call.Answer.Fail(exception, cancellationToken));
                    throw;
                }

                var update = updates.Current;
                _recorder.Guard(() => Observe(call, update, passedCache));
                kept?.Add(update);
                yield return update;
            }

            if (_cache is not null)
            {
                yield return new() { AdditionalProperties = CallProperties.WithCallId(null, call.Id) };
            }
        }
        finally
        {
            _recorder.Finish(call, () => CallContent.OfMessages((kept ?? []).ToChatResponse().Messages, ChatRole.Assistant));
            if (updates is not null)
            {
                await updates.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private void Observe(PendingCall call, ChatResponseUpdate update, StrongBox<bool>? passedCache)
    {
        // The properties of updates end up in the conversation's messages, where a new id each time would defeat a cache.
        if (_cache is null)
        {
            update.AdditionalProperties = CallProperties.WithCallId(update.AdditionalProperties, call.Id);
        }

        call.Answer.Observe(update);
        call.NoteFirstToken();
        call.IsCacheHit = _cache?.WasHit(passedCache!, call.Answer);
    }

    private PendingCall Start(ref IEnumerable<ChatMessage> messages, ref ChatOptions? options)
    {
        ArgumentNullException.ThrowIfNull(messages);
        var labels = CallProperties.LabelsIn(options?.AdditionalProperties);
        if (labels is not null)
        {
            options = options!.Clone();
            options.AdditionalProperties = CallProperties.WithoutLabels(options.AdditionalProperties);
        }

        // The caller's sequence may be one that can be read only once.
        messages = _recorder.RecordsContent && messages is not IReadOnlyCollection<ChatMessage> ? [.. messages] : messages;
        var call = _recorder.Start("chat", _destination, options?.ModelId, labels, options?.ConversationId);
        if (_recorder.RecordsContent)
        {
            var sent = options?.Instructions is { } instructions ? messages.Prepend(new(ChatRole.System, instructions)) : messages;
            _recorder.Guard(() => call.Input = CallContent.OfMessages(sent, ChatRole.User));
        }

        return call;
    }
}
