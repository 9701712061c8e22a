using System.Runtime.CompilerServices;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>
/// Stands right behind a local cache, and notes which calls get that far. A cache gives no sign of a hit, and its stored response
/// repeats the usage of the call that filled it.
/// </summary>
internal sealed class CacheProbe(IChatClient inner, bool cacheStoresJson) : DelegatingChatClient(inner)
{
    private readonly AsyncLocal<StrongBox<bool>?> _wasReached = new();

    /// <summary>The probe behind a pipeline's cache; null when it has no cache.</summary>
    public static CacheProbe? Behind(IChatClient pipeline)
    {
        if (pipeline.GetService<CachingChatClient>() is not { } cache)
        {
            return null;
        }

        // A builder offers no way to add a step further in than one's own.
        ref IChatClient next = ref InnerClientOf(cache);
        IChatClient current = next;
        if (current is not CacheProbe)
        {
            Interlocked.CompareExchange(ref next, new CacheProbe(current, cache is DistributedCachingChatClient), current);
        }

        return (CacheProbe)next;
    }

    /// <summary>A flag that is set when the calling flow reaches the probe. Recorders within each other share it.</summary>
    public StrongBox<bool> Watch() => _wasReached.Value is { Value: false } shared ? shared : _wasReached.Value = new();

    /// <summary>An iterator loses its flow's values at each yield.</summary>
    public void Resume(StrongBox<bool>? wasReached) => _wasReached.Value = wasReached;

    /// <summary>A router may pass the cache by. Its answer then has the provider's own object, which one read from JSON lacks.</summary>
    public bool WasHit(StrongBox<bool> wasReached, Answer answer) => !wasReached.Value && !(cacheStoresJson && answer.RawUsage is not null);

    public override Task<ChatResponse> GetResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        _wasReached.Value?.Value = true;
        return base.GetResponseAsync(messages, options, cancellationToken);
    }

    public override IAsyncEnumerable<ChatResponseUpdate> GetStreamingResponseAsync(
        IEnumerable<ChatMessage> messages, ChatOptions? options = null, CancellationToken cancellationToken = default)
    {
        _wasReached.Value?.Value = true;
        return base.GetStreamingResponseAsync(messages, options, cancellationToken);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "<InnerClient>k__BackingField")]
    private static extern ref IChatClient InnerClientOf(DelegatingChatClient client);
}
