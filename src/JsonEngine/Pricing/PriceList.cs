using System.Collections.Concurrent;

namespace JsonEngine.Pricing;

/// <summary>The list prices of hosted models, in US dollars. They are estimates: a discount or a contract is not in them.</summary>
public sealed class PriceList
{
    // Names come from outside, and must not fill the memory.
    private const int MaxRemembered = 4096;

    private static readonly Lazy<PriceList> Shipped = new(() => new(BuiltInPrices.Providers(), BuiltInPrices.AsOf));

    /// <summary>Their clients also talk to servers that people run themselves, so such a name does not tell who is paid.</summary>
    private static readonly string[] WithCompatibleServers = ["openai", "anthropic", "mistral", "cohere", "deepseek"];

    private readonly ListedProvider[] _providers;
    private readonly ConcurrentDictionary<(string? Provider, Uri? Endpoint, string Model), ListedModel?> _found = new();
    private int _remembered;

    private PriceList(ListedProvider[] providers, DateOnly? asOf) => (_providers, AsOf) = (providers, asOf);

    /// <summary>The list that this version ships with, made from the data of pydantic/genai-prices (MIT).</summary>
    public static PriceList BuiltIn => Shipped.Value;

    /// <summary>The day up to which the list is known to be current. A file does not say.</summary>
    public DateOnly? AsOf { get; }

    /// <summary>Reads <c>data.json</c> or <c>data_slim.json</c> of pydantic/genai-prices, or a file of your own in that form.</summary>
    /// <exception cref="JsonEngineException">The file is not such a list.</exception>
    public static PriceList FromFile(string path) => new(PriceFile.Read(path), asOf: null);

    /// <summary>What a call cost, or null when the list has no price for it or the token counts contradict each other.</summary>
    /// <param name="provider">Who served the call, as a client or OpenTelemetry names them: <c>openai</c>, <c>aws.bedrock</c>.</param>
    /// <param name="model">The model, with or without its date.</param>
    /// <param name="tokens">What the call used.</param>
    /// <param name="at">When it was made. Prices change, and some follow the time of day.</param>
    /// <param name="endpoint">
    /// Where it went, if known. A provider's address counts for more than <paramref name="provider"/>, and any other address may be a
    /// server of your own, whose models have no price whatever they are called.
    /// </param>
    public decimal? CostOf(string? provider, string model, TokenCounts tokens, DateTimeOffset at, Uri? endpoint = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return tokens.AddsUp ? Find(provider, endpoint, model)?.TariffAt(at).CostOf(tokens) : null;
    }

    internal ListedModel? Find(string? provider, Uri? endpoint, string? model)
    {
        if (string.IsNullOrEmpty(model))
        {
            return null;
        }

        var key = (provider, endpoint is { IsAbsoluteUri: true } ? endpoint : null, model);
        if (!_found.TryGetValue(key, out var listed))
        {
            listed = Search(provider?.Trim().ToLowerInvariant(), key.Item2, model.Trim().ToLowerInvariant());
            if (_remembered < MaxRemembered && _found.TryAdd(key, listed))
            {
                Interlocked.Increment(ref _remembered);
            }
        }

        return listed;
    }

    /// <summary>OpenTelemetry's names that the list's own rules miss, or take for another provider's.</summary>
    private static string Usual(string name) => name switch
    {
        "x_ai" => "x-ai",
        _ when name.Split('.', '-', '_')[0] is "azure" or "az" or "azureopenai" => "azure",
        _ when name.StartsWith("gcp.", StringComparison.Ordinal) => "google",
        _ => name,
    };

    /// <summary>A name alone tells the price only of a model whose weights are not published, so that nobody can host it.</summary>
    private static string? SoleSellerOf(string model) => model.Split('-') switch
    {
        ["gpt", not "oss", ..] or ["o1" or "o3" or "o4", ..] or ["text", "embedding", "3" or "ada", ..] => "openai",
        ["claude", ..] => "anthropic",
        ["gemini", ..] => "google",
        _ => null,
    };

    private ListedModel? Search(string? name, Uri? endpoint, string model)
    {
        if (string.IsNullOrEmpty(name) && endpoint is null)
        {
            return SoleSellerOf(model) is { } id ? WithId(id)?.Find(model) : null;
        }

        var named = string.IsNullOrEmpty(name) ? null : Named(name);
        var seller = endpoint is null ? named : At(endpoint) ?? (WithCompatibleServers.Contains(named?.Id) ? null : named);

        // Google's own clients put "models/" before a name.
        return seller is null ? null
            : FindAt(seller, model) ?? (model.StartsWith("models/", StringComparison.Ordinal) ? FindAt(seller, model[7..]) : null);
    }

    private ListedModel? FindAt(ListedProvider seller, string model) =>
        seller.Find(model) ?? seller.Resells.Select(id => WithId(id)?.Find(model)).FirstOrDefault(listed => listed is not null);

    // Some libraries add the kind of call, as in groq.chat.
    private ListedProvider? Named(string name) =>
        WithId(name) ?? WithId(Usual(name)) ?? Array.Find(_providers, provider => provider.Names?.Invoke(name) == true)
        ?? (name.IndexOf('.') is > 0 and int dot ? Named(name[..dot]) : null);

    private ListedProvider? At(Uri endpoint) => Array.Find(_providers, provider => provider.IsAt(endpoint))
        ?? (endpoint.Host.EndsWith(".services.ai.azure.com", StringComparison.Ordinal) ? WithId("azure") : null);

    private ListedProvider? WithId(string id) => Array.Find(_providers, provider => provider.Id == id);
}
