using Microsoft.Extensions.AI;

namespace JsonEngine.AI;

/// <summary>Where a client's calls go.</summary>
internal sealed record Destination(string? Provider, Uri? Endpoint, string? DefaultModel)
{
    public static Destination Of(ChatClientMetadata? client) => new(client?.ProviderName, client?.ProviderUri, client?.DefaultModelId);

    public static Destination Of(EmbeddingGeneratorMetadata? client) =>
        new(client?.ProviderName, client?.ProviderUri, client?.DefaultModelId);

    /// <summary>The application knows who is behind a gateway, where the address tells nothing.</summary>
    public Destination As(string? provider) => string.IsNullOrEmpty(provider) ? this : new(provider, Endpoint: null, DefaultModel);
}
