using System.Text;

namespace JsonEngine.Validation;

/// <summary>
/// Tries to prove that all that an old schema allows meets a new one, and lists where it cannot. It errs towards a report:
/// of two different patterns, it does not know that one includes the other.
/// </summary>
internal sealed partial class SchemaComparison
{
    private static readonly JsonKinds[] EachKind =
    [
        JsonKinds.Null, JsonKinds.Boolean, JsonKinds.Integer, JsonKinds.Fraction, JsonKinds.String, JsonKinds.Array, JsonKinds.Object,
    ];

    private readonly Dictionary<(StoredValues, SchemaNode), List<BreakingChange>> _results = [];
    private readonly List<(StoredValues, SchemaNode)> _proven = [];
    private readonly HashSet<(StoredValues, SchemaNode)> _assumed = [];
    private readonly HashSet<(StoredValues, SchemaNode)> _unfinished = [];

    private delegate IEnumerable<BreakingChange> Aspect(StoredValues old, SchemaNode schema);

    public static List<BreakingChange> Compare(SchemaNode old, SchemaNode changed) =>
    [
        .. new SchemaComparison().Changes(StoredValues.Of([old]), changed).Concat(LoadingChanges.Between(old, changed))
            .OrderBy(change => change.Place.Document.Name, StringComparer.Ordinal).ThenBy(change => change.Place.Json.Offset),
    ];

    private static IEnumerable<BreakingChange> RefusalsOf(string json, SchemaNode schema) =>
        Evaluation.Validate(schema, Encoding.UTF8.GetBytes(json)).Take(1).Select(error => BreakingChange.At(
            StoredValues.InPlace(schema).FirstOrDefault(part => part.Source[error.Keyword] is not null && !StoredValues.Meets(part, json))
                ?? schema,
            error.Keyword,
            $"{json} is no longer valid. {error}"));

    private bool Covers(SchemaNode schema, StoredValues old) => Changes(old, schema).Count == 0;

    private bool Covers(SchemaNode schema, SchemaNode other) => Covers(schema, StoredValues.Of([other]));

    private List<BreakingChange> Changes(StoredValues old, SchemaNode schema)
    {
        old = old.Only(~schema.Unconstrained);
        var pair = (old, schema);
        if (_results.TryGetValue(pair, out List<BreakingChange>? changes) || old.Kinds == JsonKinds.None)
        {
            return changes ?? [];
        }

        // A schema that holds itself is sound if it is so, given that its inner self is. Proofs fall with that assumption.
        if (!_unfinished.Add(pair))
        {
            _assumed.Add(pair);
            return [];
        }

        int provenBefore = _proven.Count;
        changes = [.. EachKind.Where(kind => (old.Kinds & kind) != 0).SelectMany(kind => ChangesOfKind(old.Only(kind), schema))
            .GroupBy(change => (change.Place, change.Message), (_, same) => same.First())];
        _unfinished.Remove(pair);
        if (changes.Count == 0)
        {
            _proven.Add(pair);
        }
        else if (_assumed.Contains(pair))
        {
            _proven.Skip(provenBefore).ToList().ForEach(proof => _results.Remove(proof));
        }

        return _results[pair] = changes;
    }

    private IEnumerable<BreakingChange> ChangesOfKind(StoredValues old, SchemaNode schema)
    {
        if (old.List() is { } values)
        {
            return values.SelectMany(json => RefusalsOf(json, schema)).Take(old.Kinds == JsonKinds.String ? 20 : 1);
        }

        Aspect[] aspects = [OwnChanges, AnyOfChanges, OneOfChanges, ConditionChanges, NotChanges];
        return aspects.SelectMany(aspect => BySplitting(old, old.Parts, schema, aspect))
            .Concat((schema.Composition?.AllOf ?? []).SelectMany(part => Changes(old, part)));
    }

    /// <summary>What does not hold for the old schema as a whole may hold for each branch of one of its choices.</summary>
    private static List<BreakingChange> BySplitting(StoredValues old, IEnumerable<SchemaNode> parts, SchemaNode schema, Aspect aspect)
    {
        List<BreakingChange> fewest = old.Kinds == JsonKinds.None ? []
            : old.List() is { } values ? [.. values.SelectMany(json => RefusalsOf(json, schema))]
            : [.. aspect(old, schema)];
        bool isSplit = false;
        foreach (List<StoredValues> sets in fewest.Count == 0 ? [] : old.Splits(parts))
        {
            List<BreakingChange> changes =
                [.. sets.SelectMany(set => BySplitting(set, set.Parts.Except(old.Parts), schema, aspect)).Distinct()];
            if (changes.Count < fewest.Count || !isSplit)
            {
                (fewest, isSplit) = (changes, true);
            }

            if (fewest.Count == 0)
            {
                break;
            }
        }

        return fewest;
    }

    private IEnumerable<BreakingChange> OwnChanges(StoredValues old, SchemaNode schema)
    {
        if ((old.Kinds & schema.Allowed) == 0)
        {
            bool isNumber = (old.Kinds & JsonKinds.Number) != 0;
            string was = !isNumber ? TypeNames.Describe(old.Kinds) : (schema.Allowed & JsonKinds.Integer) != 0 ? "a fraction" : "a number";
            return [BreakingChange.At(schema, "type", schema.Allowed == JsonKinds.None
                ? "No value is allowed here any more."
                : $"It may be {was}, and must now be {TypeNames.Describe(schema.Allowed)}.")];
        }

        if ((schema.Const ?? schema.Enum) is { } listed)
        {
            return [BreakingChange.At(
                schema, schema.Const is null ? "enum" : "const", $"Only {JsonExcerpt.Of(listed.Source)} is allowed now.")];
        }

        return old.Kinds switch
        {
            JsonKinds.String => StringChanges(old, schema),
            JsonKinds.Array => ArrayChanges(old, schema),
            JsonKinds.Object => ObjectChanges(old, schema),
            _ => NumberChanges(old, schema),
        };
    }

    private List<BreakingChange> AnyOfChanges(StoredValues old, SchemaNode schema) =>
        schema.Composition?.AnyOf is [_, ..] branches ? NearestBranch(old, schema, "anyOf", branches).Changes : [];

    private IEnumerable<BreakingChange> OneOfChanges(StoredValues old, SchemaNode schema)
    {
        if (schema.Composition?.OneOf is not [_, ..] branches)
        {
            return [];
        }

        (SchemaNode? meant, List<BreakingChange> changes) = NearestBranch(old, schema, "oneOf", branches);
        return changes.Count > 0 ? changes : branches.Where(other => other != meant && !AreDisjoint(old, other))
            .Select(other =>
                new BreakingChange(other.Source, "A value may now match this alternative and another, but must match exactly one."));
    }

    private (SchemaNode? Branch, List<BreakingChange> Changes) NearestBranch(
        StoredValues old, SchemaNode schema, string keyword, SchemaNode[] branches) =>
        branches.Where(branch => !AreDisjoint(old, branch) || Covers(branch, old))
            .Select(branch => ((SchemaNode?)branch, Changes: Changes(old, branch)))
            .OrderBy(candidate => candidate.Changes.Count)
            .DefaultIfEmpty((null, [BreakingChange.At(schema, keyword, $"No alternative takes {Describe(old)} any more.")]))
            .First();

    private static string Describe(StoredValues old)
    {
        IEnumerable<string> tags = from key in old.NamedKeys
                                   let values = old.Under(key).Only(JsonKinds.String).List()?.ToList()
                                   where values?.Count == 1
                                   select $" whose {JsonExcerpt.Quote(key)} is {values[0]}";
        return TypeNames.Describe(old.Kinds == JsonKinds.Fraction ? JsonKinds.Number : old.Kinds) + tags.FirstOrDefault();
    }

    private IEnumerable<BreakingChange> ConditionChanges(StoredValues old, SchemaNode schema) =>
        schema.Composition is not { If: { } condition } choice
        ? []
        :
        [
            .. choice.Then is null || AreDisjoint(old, condition) ? [] : Changes(old.With(condition), choice.Then),
            .. choice.Else is null || Covers(condition, old) ? [] : Changes(old.Without(condition), choice.Else),
        ];

    private IEnumerable<BreakingChange> NotChanges(StoredValues old, SchemaNode schema) =>
        schema.Composition?.Not is { } forbidden && !AreDisjoint(old, forbidden)
            ? [BreakingChange.At(schema, "not", "What matches this schema was allowed, and is not any more.")]
            : [];

    /// <summary>Whether no old value meets a schema. False when that is not known.</summary>
    private bool AreDisjoint(StoredValues old, SchemaNode schema)
    {
        StoredValues both = old.With(schema);
        return IsEmpty(both, depth: 0) || old.Excluded.Concat(old.Parts.Select(part => part.Composition?.Not)).OfType<SchemaNode>()
            .Any(excluded => !IsEmpty(StoredValues.Of([excluded, schema]).Only(old.Kinds), depth: 0)
                && Covers(excluded, StoredValues.Of([schema]).Only(old.Kinds)));
    }

    private static bool IsEmpty(StoredValues values, int depth) =>
        EachKind.Where(kind => (values.Kinds & kind) != 0).Select(values.Only).All(some =>
        some.List() is { } listed ? !listed.Any()
        : some.Kinds == JsonKinds.Object && depth < 3 && some.RequiredKeys.Any(key => IsEmpty(some.Under(key), depth + 1)));
}
