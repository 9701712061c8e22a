namespace JsonEngine.Validation;

internal enum Draft
{
    V3,
    V4,
    V6,
    V7,
    V2019,
    V2020,
}

/// <summary>The groups of keywords that a meta-schema's <c>$vocabulary</c> can leave out.</summary>
[Flags]
internal enum Vocabularies
{
    None = 0,
    Core = 1,
    Applicator = 2,
    Unevaluated = 4,
    Validation = 8,
    Format = 16,
    Content = 32,
    MetaData = 64,
    All = Core | Applicator | Unevaluated | Validation | Format | Content | MetaData,
}

/// <summary>The rules that a schema is read by.</summary>
/// <param name="Draft">What <c>$schema</c> says, or else what the document looks like.</param>
/// <param name="MetaSchema">A <c>$schema</c> that is no draft's. The registry looks for its <c>$vocabulary</c>.</param>
internal sealed record Dialect(Draft Draft, SchemaValue? MetaSchema = null)
{
    public const string AssertFormat = "x-assert-format";

    private static readonly (string Path, Draft Draft)[] Drafts =
    [
        ("draft-03", Draft.V3), ("draft-04", Draft.V4), ("draft-06", Draft.V6), ("draft-0", Draft.V7),
        ("draft/2019", Draft.V2019), ("draft/20", Draft.V2020),
    ];

    public Vocabularies Vocabularies { get; init; } = Vocabularies.All;

    /// <summary>What <c>x-assert-format</c> says, on the schema or around it.</summary>
    public bool? AssertsFormat { get; init; }

    /// <summary>Up to draft-07, keywords beside a <c>$ref</c> do not apply.</summary>
    public bool ReferenceHidesSiblings => Draft <= Draft.V7;

    public string IdKeyword => Draft <= Draft.V4 ? "id" : "$id";

    /// <summary>The dialect of a document's root, or of a schema within it that names its own.</summary>
    public static Dialect Of(SchemaValue schema)
    {
        SchemaValue? declared = schema["$schema"] is { Kind: JsonKinds.String } uri ? uri : null;
        foreach ((string path, Draft draft) in Drafts)
        {
            if (declared?.Text.Contains($"json-schema.org/{path}") == true)
            {
                return new(draft);
            }
        }

        // pydantic writes 2020-12 without saying so; its "$defs" gives it away.
        return new(schema["$defs"] is null ? Draft.V7 : Draft.V2020, declared);
    }

    /// <summary>The vocabulary with this URI, or none when it is unknown.</summary>
    public static Vocabularies VocabularyOf(string uri) => !uri.StartsWith("https://json-schema.org/draft/", StringComparison.Ordinal)
        ? Vocabularies.None
        : VocabularyNamed(uri[(uri.LastIndexOf('/') + 1)..], uri.Contains("/2019-09/") ? Draft.V2019 : Draft.V2020);

    public static Vocabularies VocabularyNamed(string name, Draft draft) => name switch
    {
        "core" => Vocabularies.Core,
        "applicator" => draft == Draft.V2019 ? Vocabularies.Applicator | Vocabularies.Unevaluated : Vocabularies.Applicator,
        "unevaluated" => Vocabularies.Unevaluated,
        "validation" => Vocabularies.Validation,
        "format" or "format-annotation" or "format-assertion" => Vocabularies.Format,
        "content" => Vocabularies.Content,
        "meta-data" => Vocabularies.MetaData,
        _ => Vocabularies.None,
    };
}
