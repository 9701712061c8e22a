using System.Text.RegularExpressions;

namespace JsonEngine.Validation;

/// <summary>What is wrong with a schema, and where.</summary>
internal sealed record SchemaFault(SchemaValue Place, string Message, bool IsUnresolved = false)
{
    public static string NotJson(JsonFault fault) => $"The schema is not valid JSON: {fault.Cause}.";

    public SchemaException ToException() => new($"{Place.Document.Locate(Place.Json.Offset)}: {Message}");
}

/// <summary>Finds what is wrong with a schema and all that it refers to. Whatever reads a schema relies on its having passed.</summary>
/// <param name="registry">The documents.</param>
/// <param name="howToAdd">What to tell of a document that is referred to and is not there.</param>
internal sealed class SchemaChecker(SchemaRegistry registry, string howToAdd)
{
    private const int MaxChain = 200;

    private readonly Dictionary<SchemaValue, List<SchemaFault>> _faults = [];
    private readonly HashSet<SchemaPlace> _endSomewhere = [];

    /// <summary>Whether to check what no value is ever held to, such as a definition that nothing refers to.</summary>
    public bool ChecksUnused { get; init; }

    public List<SchemaFault> Check(SchemaValue root)
    {
        List<SchemaFault> faults = [];
        HashSet<SchemaPlace> seen = [];
        for (var pending = new Queue<SchemaPlace>([registry.Start(root)]); pending.Count > 0;)
        {
            SchemaPlace place = pending.Dequeue();
            if (!seen.Add(place))
            {
                continue;
            }

            List<SchemaFault> own = FaultsOf(place.Schema);
            faults.AddRange(own);
            foreach (SchemaValue keyword in own.Count == 0 ? KeywordsOf(place.Schema) : [])
            {
                List<SchemaPlace> next = [.. Next(place, keyword)];
                next.ForEach(pending.Enqueue);
                if (Keywords.FormOf(keyword.Key) == KeywordForm.Reference && !Ends(next[0], [place]))
                {
                    faults.Add(new(
                        keyword, $"The schema refers to itself for the same value, in a circle, or through more than {MaxChain} others."));
                }
            }
        }

        return faults;
    }

    private static SchemaFault? Expect(SchemaValue value, JsonKinds kinds, string? subject = null) => value.Is(kinds)
        ? null
        : new(value, $"{subject ?? $"\"{value.Key}\""} must be {TypeNames.Describe(kinds)}, not {TypeNames.Describe(value.Json)}.");

    private static SchemaFault? First(IEnumerable<SchemaValue> values, Func<SchemaValue, SchemaFault?> check) =>
        values.Select(check).FirstOrDefault(fault => fault is not null);

    private static SchemaFault? CheckNames(SchemaValue list) =>
        First(list.Children, name => Expect(name, JsonKinds.String, "A property name"));

    private static SchemaFault? CheckType(SchemaValue name) => TypeNames.Parse(name.AsString ?? "") != JsonKinds.None
        ? null
        : new(name, $"{JsonExcerpt.Of(name.Json)} is not a type. The types are {TypeNames.All}.");

    private static SchemaFault? CheckPointer(SchemaValue entry, string name) => entry[name]?.AsString is ['/', ..]
        ? null
        : new(entry, $"Each entry of \"x-references\" needs \"{name}\": a JSON pointer that starts with '/'.");

    private static SchemaFault? CheckPattern(SchemaValue place, string pattern)
    {
        try
        {
            _ = new Regex(EcmaRegex.ToDotNet(pattern));
            return null;
        }
        catch (ArgumentException)
        {
            return new(place, $"{JsonExcerpt.Quote(pattern)} is not a regular expression.");
        }
        catch (NotSupportedException unsupported)
        {
            return new(place, unsupported.Message);
        }
    }

    private IEnumerable<SchemaValue> KeywordsOf(SchemaValue schema) => ChecksUnused
        ? schema.Children.Where(
            member => Keywords.IsAssertion(member.Key) || Keywords.FormOf(member.Key) is KeywordForm.SchemaMap or KeywordForm.Schema)
        : registry.AssertionsOf(schema);

    private IEnumerable<SchemaPlace> Next(SchemaPlace place, SchemaValue keyword) =>
        Keywords.FormOf(keyword.Key) != KeywordForm.Reference ? Keywords.SchemasIn(keyword).Select(place.At)
        : registry.Follow(place, keyword) is { } target ? [target]
        : [];

    private List<SchemaFault> FaultsOf(SchemaValue schema)
    {
        if (!_faults.TryGetValue(schema, out List<SchemaFault>? faults))
        {
            SchemaFault? whole = Expect(schema, JsonKinds.Object | JsonKinds.Boolean, "A schema") ?? CheckDialect(schema);
            _faults[schema] = faults = whole is not null ? [whole] : [.. KeywordsOf(schema).Select(CheckKeyword).OfType<SchemaFault>()];
        }

        return faults;
    }

    private SchemaFault? CheckDialect(SchemaValue schema)
    {
        if (schema.Dialect.Draft == Draft.V3)
        {
            return new(schema.Resource.Root["$schema"] ?? schema, "Draft 3 is not supported. Use draft-07 or 2020-12.");
        }

        SchemaValue? listed = schema.Dialect.MetaSchema is { } uri ? registry.TargetOf(uri)?["$vocabulary"] : null;
        return listed?.Children.Find(entry => entry.IsTrue && Dialect.VocabularyOf(entry.Key) == Vocabularies.None) is { } unknown
            ? new(schema.Dialect.MetaSchema!, $"The meta-schema requires the vocabulary {unknown.Key}, which is not supported.")
            : null;
    }

    private SchemaFault? CheckKeyword(SchemaValue keyword) => Keywords.FormOf(keyword.Key) switch
    {
        KeywordForm.Schemas => Expect(keyword, JsonKinds.Array)
            ?? (keyword.Children.Count > 0 || keyword.Key == "prefixItems"
                ? null
                : new(keyword, $"\"{keyword.Key}\" must list at least one schema.")),
        KeywordForm.SchemaMap => Expect(keyword, JsonKinds.Object)
            ?? (keyword.Key == "patternProperties" ? First(keyword.Children, member => CheckPattern(member, member.Key)) : null),
        KeywordForm.Dependencies =>
            Expect(keyword, JsonKinds.Object) ?? First(keyword.Children.Where(entry => entry.Kind == JsonKinds.Array), CheckNames),
        KeywordForm.Types =>
            Expect(keyword, JsonKinds.String | JsonKinds.Array)
                ?? First(keyword.Kind == JsonKinds.Array ? keyword.Children : [keyword], CheckType),
        KeywordForm.Strings => Expect(keyword, JsonKinds.Array) ?? CheckNames(keyword),
        KeywordForm.String => Expect(keyword, JsonKinds.String),
        KeywordForm.Reference => Expect(keyword, JsonKinds.String) ?? CheckReference(keyword),
        KeywordForm.Pattern => Expect(keyword, JsonKinds.String) ?? CheckPattern(keyword, keyword.Text),
        KeywordForm.Number when keyword.Key == "multipleOf" => Expect(keyword, JsonKinds.Number)
            ?? (keyword.Json.Number is { Sign: > 0, DigitCount: <= ExactNumber.MaxDivisorDigits }
                ? null
                : new(keyword, $"\"multipleOf\" must be above 0, with at most {ExactNumber.MaxDivisorDigits} digits.")),
        KeywordForm.Number => Expect(keyword, JsonKinds.Number),
        KeywordForm.NumberOrFlag => Expect(keyword, JsonKinds.Number | JsonKinds.Boolean),
        KeywordForm.Count => Expect(keyword, JsonKinds.Integer)
            ?? (keyword.Json.Number.Sign >= 0 ? null : new(keyword, $"\"{keyword.Key}\" must not be negative.")),
        KeywordForm.Boolean => Expect(keyword, JsonKinds.Boolean),
        KeywordForm.Array => Expect(keyword, JsonKinds.Array),
        KeywordForm.ValueReferences =>
            Expect(keyword, JsonKinds.Array) ?? First(keyword.Children, entry => CheckPointer(entry, "from") ?? CheckPointer(entry, "to")),
        _ => null,
    };

    private SchemaFault? CheckReference(SchemaValue reference) => registry.TargetOf(reference) is not null
        ? null
        : new(reference, $"The reference \"{reference.Text}\" leads nowhere.{(reference.Text is ['#', ..] ? "" : $" {howToAdd}")}",
            IsUnresolved: true);

    /// <summary>Whether following all that applies to the same value comes to an end.</summary>
    private bool Ends(SchemaPlace place, HashSet<SchemaPlace> path)
    {
        if (_endSomewhere.Contains(place))
        {
            return true;
        }

        if (path.Count == MaxChain || !path.Add(place))
        {
            return false;
        }

        bool ends = registry.AssertionsOf(place.Schema)
            .Where(keyword => Keywords.AppliesInPlace(keyword.Key) || Keywords.FormOf(keyword.Key) == KeywordForm.Reference)
            .Where(keyword => keyword.Key is not ("then" or "else") || place.Schema["if"] is not null)
            .SelectMany(keyword => Next(place, keyword))
            .All(next => Ends(next, path));
        path.Remove(place);
        if (ends)
        {
            _endSomewhere.Add(place);
        }

        return ends;
    }
}
