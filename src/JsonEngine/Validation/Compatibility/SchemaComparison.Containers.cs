using System.Globalization;
using System.Text;

namespace JsonEngine.Validation;

internal sealed partial class SchemaComparison
{
    private static string Decode(byte[] name) => Encoding.UTF8.GetString(name);

    private List<BreakingChange> ArrayChanges(StoredValues old, SchemaNode schema)
    {
        List<BreakingChange> changes = [];
        ArrayRules? rules = schema.Arrays;
        int positions = old.Parts.Append(schema).SelectMany(StoredValues.InPlace).Max(part => part.Arrays?.Prefix.Length ?? 0);
        int most = int.MaxValue;
        for (int position = 0; position <= positions && most == int.MaxValue; position++)
        {
            most = old.At(position).Kinds == JsonKinds.None ? position : most;
            string step = position == positions ? "*" : position.ToString(CultureInfo.InvariantCulture);
            SchemaNode? item = position < rules?.Prefix.Length
                ? rules.Prefix[position]
                : rules?.Rest ?? UnevaluatedItems(old, schema, position);
            changes.AddRange(item is null ? [] : Changes(old.At(position), item).Select(change => change.Under(step)));
        }

        if (rules is null)
        {
            return changes;
        }

        List<CountRange> counts = [.. old.Arrays.Select(earlier => earlier.Count), new(0, most)];
        changes.AddRange(CountChanges(counts, rules.Count, schema, "Items", "An array of", "items"));
        if (rules.IsUnique && !old.Arrays.Any(earlier => earlier.IsUnique) && counts.TrueForAll(count => count.Max > 1))
        {
            changes.Add(BreakingChange.At(schema, "uniqueItems", "An array with a repeated item is no longer valid."));
        }

        if (rules.Contains is { } wanted && rules.ContainsCount is { IsOpen: false } needed && !old.Arrays.Any(earlier =>
            earlier.Contains is { } had && earlier.ContainsCount.Min >= needed.Min && earlier.ContainsCount.Max <= needed.Max
            && Covers(wanted, had) && (needed.Max == int.MaxValue || Covers(had, wanted))))
        {
            changes.Add(BreakingChange.At(schema, "contains", "An array may not have as many matching items as it now must."));
        }

        return changes;
    }

    private List<BreakingChange> ObjectChanges(StoredValues old, SchemaNode schema)
    {
        List<BreakingChange> changes = [.. NamedKeyChanges(old, schema), .. OtherKeyChanges(old, schema)];
        if (schema.Objects is not { } rules)
        {
            return changes;
        }

        List<string> required = [.. old.RequiredKeys];
        changes.AddRange(rules.Keys.Take(rules.Required.Length).Except(required).Select(key => new BreakingChange(
            schema.Source["required"]!.Children.Find(name => name.Text == key)!,
            $"The property {JsonExcerpt.Quote(key)} is now required.")));

        List<string>? allKeys = old.UnderOtherKeys().TrueForAll(other => other.Values.Kinds == JsonKinds.None)
            ? [.. old.NamedKeys.Where(key => old.Under(key).Kinds != JsonKinds.None)]
            : null;
        List<CountRange> counts = [.. old.Objects.Select(earlier => earlier.Count), new(required.Count, allKeys?.Count ?? int.MaxValue)];
        changes.AddRange(CountChanges(counts, rules.Count, schema, "Properties", "An object of", "properties"));
        if (rules.PropertyNames is { } names
            && !Covers(names, StoredValues.Of(old.Objects.Select(earlier => earlier.PropertyNames)).Only(JsonKinds.String))
            && allKeys?.TrueForAll(key => StoredValues.Meets(names, JsonPrinter.Quote(key))) != true)
        {
            changes.Add(BreakingChange.At(schema, "propertyNames", "A key that was allowed may no longer be."));
        }

        changes.AddRange(rules.Dependencies.SelectMany(dependency => DependencyChanges(old, schema, dependency)));
        changes.AddRange(rules.References
            .Where(reference => old.Under(Decode(reference.From[0])).Kinds != JsonKinds.None)
            .Where(reference => !old.Objects.SelectMany(earlier => earlier.References).Any(earlier =>
                earlier.Target == reference.Target && earlier.From.Select(Decode).SequenceEqual(reference.From.Select(Decode))))
            .Select(reference => BreakingChange.At(schema, "x-references", $"A value must now be among those at {reference.Target}.")));
        return changes;
    }

    private IEnumerable<BreakingChange> NamedKeyChanges(StoredValues old, SchemaNode schema)
    {
        HashSet<string> named = [.. old.NamedKeys];
        foreach (string key in named.Union(schema.Objects?.Keys ?? []))
        {
            StoredValues values = old.Under(key);
            List<SchemaNode> schemas = schema.Objects is { } rules ? StoredValues.SchemasOf(rules, key) : [];
            foreach (SchemaNode node in schemas.Append(UnevaluatedProperties(old, schema, key)).OfType<SchemaNode>())
            {
                List<BreakingChange> changes = Changes(values, node);
                IEnumerable<BreakingChange> worded =
                    changes.Count == 0 ? []
                    : node.Allowed == JsonKinds.None ? [new(node.Source, $"The property {JsonExcerpt.Quote(key)} is no longer allowed.")]
                    : named.Contains(key) || values.Parts.Any(part => part.Unconstrained != JsonKinds.Any)
                        ? changes.Select(change => change.Under(key))
                    : [new(
                        node.Source, $"The new property {JsonExcerpt.Quote(key)} could hold any value before.") { IsOfUnnamedKey = true }];
                foreach (BreakingChange change in worded)
                {
                    yield return change;
                }
            }
        }
    }

    private IEnumerable<BreakingChange> OtherKeyChanges(StoredValues old, SchemaNode schema)
    {
        (SchemaPattern Pattern, SchemaNode Schema)[] patterns = schema.Objects?.PatternProperties ?? [];
        HashSet<string?> kept =
            [.. StoredValues.InPlace(schema).SelectMany(part => part.Objects?.PatternProperties ?? [], (_, entry) => $"{entry.Pattern}")];
        List<(string? Pattern, StoredValues Values)> others = old.UnderOtherKeys();
        IEnumerable<(StoredValues Values, SchemaNode Schema)> pairs = patterns.SelectMany(
            entry => others.Exists(other => other.Pattern == $"{entry.Pattern}")
                ? others.Where(other => other.Pattern == $"{entry.Pattern}")
                : others,
            (entry, other) => (other.Values, entry.Schema));
        if (schema.Objects?.Additional is { } additional)
        {
            pairs = pairs.Concat(others.Where(other => !patterns.Any(entry => $"{entry.Pattern}" == other.Pattern))
                .Select(other => (other.Values, additional)));
        }
        else if (UnevaluatedProperties(old, schema, key: null) is { } unevaluated)
        {
            pairs = pairs.Concat(others.Where(other => !kept.Contains(other.Pattern)).Select(other => (other.Values, unevaluated)));
        }

        return pairs.SelectMany(pair => pair.Schema.Allowed != JsonKinds.None || pair.Values.Kinds == JsonKinds.None
            ? Changes(pair.Values, pair.Schema).Select(change => change.Under("*"))
            : [new(pair.Schema.Source, "Properties that the schema does not name are no longer allowed.")]);
    }

    private IEnumerable<BreakingChange> DependencyChanges(StoredValues old, SchemaNode schema, Dependency dependency)
    {
        string trigger = Decode(dependency.Trigger);
        if (old.Under(trigger).Kinds == JsonKinds.None)
        {
            return [];
        }

        List<Dependency> earlier =
            [.. old.Objects.SelectMany(rules => rules.Dependencies).Where(known => Decode(known.Trigger) == trigger)];
        StoredValues triggered = old.With(earlier.Select(known => known.Schema));
        return dependency.Required.Select(Decode)
            .Except([trigger, .. triggered.RequiredKeys, .. earlier.SelectMany(known => known.Required).Select(Decode)])
            .Select(key => new BreakingChange(
                schema.Source[dependency.Keyword]![trigger]!,
                $"The property {JsonExcerpt.Quote(key)} is now required with {JsonExcerpt.Quote(trigger)}."))
            .Concat(dependency.Schema is { } node ? Changes(triggered, node) : []);
    }
}
