namespace JsonEngine.Pricing;

/// <summary>A provider's names, addresses and models. The models are made when first asked for: most programs use one provider.</summary>
internal sealed class ListedProvider(string id, string addressPattern, Func<ListedModel[]> models)
{
    private readonly Lazy<ListedModel[]> _models = new(models);
    private readonly NameRule _addresses = NameRules.Matches($"^(?:{addressPattern})");

    public string Id => id;

    /// <summary>Its names other than its id.</summary>
    public NameRule? Names { get; init; }

    /// <summary>The providers whose models it also sells, at their prices.</summary>
    public string[] Resells { get; init; } = [];

    public bool IsAt(Uri endpoint) => _addresses($"https://{endpoint.Host}{endpoint.AbsolutePath}");

    public ListedModel? Find(string model) => Array.Find(_models.Value, listed => listed.Names(model));
}
