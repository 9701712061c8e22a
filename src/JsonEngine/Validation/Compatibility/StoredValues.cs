using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>What may be stored at one place: the values that meet all of some schemas, and none of some others.</summary>
internal sealed class StoredValues
{
    private const int MaxListedIntegers = 256;

    private readonly SchemaNode[] _roots;

    private StoredValues(IEnumerable<SchemaNode> roots, IEnumerable<SchemaNode> excluded, JsonKinds kinds)
    {
        _roots = [.. roots.Distinct()];
        Excluded = [.. excluded.Distinct()];
        Parts = [.. _roots.SelectMany(Flatten).Distinct()];
        Kinds = _roots.Aggregate(kinds, (common, root) => common & KindsOf(root));
        Kinds = Excluded.Aggregate(Kinds, (left, other) => left & ~AlwaysTaken(other));
        if (Limits.Any(limit => limit.Keyword == NumberKeyword.MultipleOf && limit.Operand.Kind == JsonKinds.Integer))
        {
            Kinds &= ~JsonKinds.Fraction;
        }
    }

    /// <summary>All the schemas that apply, through <c>$ref</c> and <c>allOf</c>.</summary>
    public SchemaNode[] Parts { get; }

    public SchemaNode[] Excluded { get; }

    public JsonKinds Kinds { get; }

    public IEnumerable<NumberLimit> Limits => Parts.SelectMany(part => part.Numbers?.Limits ?? []);

    public IEnumerable<StringRules> Strings => Parts.Select(part => part.Strings).OfType<StringRules>();

    public IEnumerable<ArrayRules> Arrays => Parts.Select(part => part.Arrays).OfType<ArrayRules>();

    public IEnumerable<ObjectRules> Objects => Parts.Select(part => part.Objects).OfType<ObjectRules>();

    public IEnumerable<string> RequiredKeys => Objects.SelectMany(rules => rules.Keys.Take(rules.Required.Length)).Distinct();

    public IEnumerable<string> NamedKeys => Parts.SelectMany(InPlace).SelectMany(part => part.Objects?.Keys ?? []).Distinct();

    public static StoredValues Of(IEnumerable<SchemaNode?> schemas) => new(schemas.OfType<SchemaNode>(), [], JsonKinds.Any);

    /// <summary>A schema, and those that it may apply to the same value.</summary>
    public static IEnumerable<SchemaNode> InPlace(SchemaNode node)
    {
        IEnumerable<SchemaNode?> parts = node.Composition is { } all
            ? [.. all.AllOf, .. all.AnyOf, .. all.OneOf, all.If, all.Then, all.Else]
            : [];
        return parts.Concat(node.Objects?.Dependencies.Select(dependency => dependency.Schema) ?? [])
            .OfType<SchemaNode>().SelectMany(InPlace).Prepend(node);
    }

    /// <summary>The schemas that one object's keywords hold a key to.</summary>
    public static List<SchemaNode> SchemasOf(ObjectRules rules, string key)
    {
        byte[] name = Encoding.UTF8.GetBytes(key);
        List<SchemaNode> schemas =
            [.. rules.PatternProperties.Where(entry => entry.Pattern.TryMatch(name) == true).Select(entry => entry.Schema)];
        if (rules.Names.IndexOf(name) is >= 0 and int index && rules.Properties[index] is { } declared)
        {
            schemas.Add(declared);
        }

        return schemas.Count == 0 && rules.Additional is { } additional ? [additional] : schemas;
    }

    /// <summary>The <c>unevaluatedProperties</c> that a key surely falls to. A null key is one that no schema names.</summary>
    public static SchemaNode? UnevaluatedFor(SchemaNode node, string? key) => node.Composition?.UnevaluatedProperties is { } rest
        && !InPlace(node).Any(part => (part != node && part.Composition?.UnevaluatedProperties is not null)
            || (part.Objects is { } rules && (key is null ? rules.Additional is not null : SchemasOf(rules, key).Count > 0)))
            ? rest
            : null;

    /// <summary>The <c>unevaluatedItems</c> that an item surely falls to.</summary>
    public static SchemaNode? UnevaluatedFor(SchemaNode node, int position) => node.Composition?.UnevaluatedItems is { } rest
        && !InPlace(node).Any(part => (part != node && part.Composition?.UnevaluatedItems is not null)
            || (part.Arrays is { } rules && ((rules.Rest ?? rules.Contains) is not null || position < rules.Prefix.Length)))
            ? rest
            : null;

    public static JsonKinds KindsOf(SchemaNode node)
    {
        static JsonKinds AnyOf(SchemaNode[]? branches) =>
            branches is [_, ..] ? branches.Aggregate(JsonKinds.None, (kinds, branch) => kinds | KindsOf(branch)) : JsonKinds.Any;

        JsonKinds kinds = (node.Composition?.AllOf ?? []).Aggregate(node.Allowed, (common, part) => common & KindsOf(part));
        kinds &= ListedBy(node)?.Aggregate(JsonKinds.None, (listed, value) => listed | value.Kind) ?? JsonKinds.Any;
        return (kinds & AnyOf(node.Composition?.AnyOf) & AnyOf(node.Composition?.OneOf)) | node.Unconstrained;
    }

    public StoredValues With(params IEnumerable<SchemaNode?> schemas) => new(_roots.Concat(schemas.OfType<SchemaNode>()), Excluded, Kinds);

    public StoredValues Without(params IEnumerable<SchemaNode> schemas) => new(_roots, Excluded.Concat(schemas), Kinds);

    public StoredValues Only(JsonKinds kinds) => (Kinds & kinds) == Kinds ? this : new(_roots, Excluded, Kinds & kinds);

    public StoredValues Under(string key) =>
        Of(Objects.SelectMany(rules => SchemasOf(rules, key)).Concat(Parts.Select(part => UnevaluatedFor(part, key))));

    public StoredValues At(int position) => Arrays.Any(rules => position >= rules.Count.Max)
        ? Of([]).Only(JsonKinds.None)
        : Of(Arrays.Select(rules => position < rules.Prefix.Length ? rules.Prefix[position] : rules.Rest)
            .Concat(Parts.Select(part => UnevaluatedFor(part, position))));

    /// <summary>What the keys that are not named may hold: those that match each pattern, and those that match none.</summary>
    public List<(string? Pattern, StoredValues Values)> UnderOtherKeys()
    {
        StoredValues common = Of(Objects.Where(rules => rules.PatternProperties.Length == 0).Select(rules => rules.Additional));
        return
        [
            .. Parts.SelectMany(InPlace).SelectMany(part => part.Objects?.PatternProperties ?? [], (part, entry) =>
                ((string?)entry.Pattern.ToString(), Parts.Contains(part) ? common.With(entry.Schema) : common)),
            (null, common.With(Objects.Select(rules => rules.Additional)).With(Parts.Select(part => UnevaluatedFor(part, key: null)))),
        ];
    }

    /// <summary>Every value, as JSON, when there are few; null when there are not.</summary>
    public IEnumerable<string>? List()
    {
        IEnumerable<string>? values = Kinds switch
        {
            JsonKinds.Null => ["null"],
            JsonKinds.Boolean => ["false", "true"],
            _ when Parts.Select(ListedBy).FirstOrDefault(listed => listed is not null) is { } listed =>
                listed.Where(value => value.Is(Kinds)).Select(JsonPrinter.Print),
            JsonKinds.Integer when WholeBound(isLower: true) is { } low && WholeBound(isLower: false) is { } high
                && high - low < MaxListedIntegers =>
                Enumerable.Range(0, (int)Math.Max(0, high - low + 1)).Select(step => (low + step).ToString(CultureInfo.InvariantCulture)),
            _ => null,
        };
        return values?.Where(json => _roots.All(root => Meets(root, json)) && !Excluded.Any(other => Meets(other, json)));
    }

    /// <summary>The least or the greatest integer that the limits allow.</summary>
    public decimal? WholeBound(bool isLower)
    {
        decimal? Nearest(NumberLimit limit) =>
            !decimal.TryParse(limit.Operand.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
                || Math.Abs(value) > 1e27m
                ? null
                : (limit.Keyword, isLower) switch
                {
                    (NumberKeyword.Minimum, true) => Math.Ceiling(value),
                    (NumberKeyword.ExclusiveMinimum, true) => Math.Floor(value) + 1,
                    (NumberKeyword.Maximum, false) => Math.Floor(value),
                    (NumberKeyword.ExclusiveMaximum, false) => Math.Ceiling(value) - 1,
                    _ => null,
                };

        return isLower ? Limits.Max(Nearest) : Limits.Min(Nearest);
    }

    /// <summary>For each <c>anyOf</c>, <c>oneOf</c> and <c>if</c> of some parts, the sets that it splits this one into.</summary>
    public IEnumerable<List<StoredValues>> Splits(IEnumerable<SchemaNode> parts) =>
        parts.Select(part => part.Composition).OfType<Composition>()
        .SelectMany(choices => (List<StoredValues>[])
        [
            [.. choices.AnyOf.Select(branch => With(branch))],
            [.. choices.OneOf.Select(branch => With(branch).Without(choices.OneOf.Where(other => other != branch)))],
            choices.If is { } condition ? [With(condition, choices.Then), With(choices.Else).Without(condition)] : [],
        ])
        .Where(sets => sets.Count > 0);

    public override bool Equals(object? obj) =>
        obj is StoredValues other && Kinds == other.Kinds && _roots.SequenceEqual(other._roots) && Excluded.SequenceEqual(other.Excluded);

    public override int GetHashCode() => _roots.Aggregate((int)Kinds + Excluded.Length, (hash, root) => (hash * 31) + root.GetHashCode());

    public static bool Meets(SchemaNode schema, string json) => Evaluation.IsValid(schema, Encoding.UTF8.GetBytes(json));

    /// <summary>The kinds of which every value meets a schema. It may name too few.</summary>
    private static JsonKinds AlwaysTaken(SchemaNode node)
    {
        if (node is not { Const: null, Enum: null, Composition: { OneOf: [], Not: null, If: null } parts })
        {
            return node.Unconstrained;
        }

        JsonKinds ruled = (node.Numbers is null ? 0 : JsonKinds.Number) | (node.Strings is null ? 0 : JsonKinds.String)
            | (node.Arrays is null && parts.UnevaluatedItems is null ? 0 : JsonKinds.Array)
            | (node.Objects is null && parts.UnevaluatedProperties is null ? 0 : JsonKinds.Object);
        JsonKinds byAny = parts.AnyOf is [] ? JsonKinds.Any : parts.AnyOf.Aggregate(JsonKinds.None, (sum, part) => sum | AlwaysTaken(part));
        return parts.AllOf.Aggregate(node.Allowed & ~ruled & byAny, (common, part) => common & AlwaysTaken(part)) | node.Unconstrained;
    }

    private static List<SchemaValue>? ListedBy(SchemaNode node) =>
        node.Const is not null ? [node.Source["const"]!] : node.Enum is not null ? node.Source["enum"]!.Children : null;

    /// <summary>A schema, and those that it always applies to the same value.</summary>
    public static IEnumerable<SchemaNode> Flatten(SchemaNode node) => (node.Composition?.AllOf ?? []).SelectMany(Flatten).Prepend(node);
}
