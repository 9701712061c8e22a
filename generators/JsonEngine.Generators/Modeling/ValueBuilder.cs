using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Chooses the C# type of a schema, and registers the named types that it needs.</summary>
internal sealed class ValueBuilder(TypeRegistry types, ProjectSchemas project)
{
    private const int MaxContainerDepth = 8;
    private const string QuotedDecimal = @"^-?(?:0|[1-9]\d*)(?:\.\d+)?$";

    // What System.Text.Json exports for a number that may also be read from a string, as its web options allow.
    private static readonly string[] QuotedNumbers =
    [
        @"^-?(?:0|[1-9]\d*)$", QuotedDecimal, @"^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$",
    ];

    private readonly Queue<Action> _unfinished = [];
    private readonly Queue<Action> _last = [];
    private readonly HashSet<string> _events = [];

    public bool IsEvent(TypeModel type) => _events.Contains(type.Reference);

    /// <summary>Registers the record or union at a file's root.</summary>
    public TypeModel AddRoot(FlatSchema flat, SchemaFile file, EquatableArray<string> typeParameters)
    {
        var discriminator = Discriminator.Find(flat);
        var name = types.NameRoot(discriminator?.Identity ?? flat.Identity, file);
        TypeModel type = discriminator is not null
            ? UnionOf(flat, discriminator, name)
            : RecordOf(flat, flat.Identity, name, typeParameters, isRoot: true);
        _events.Add(type.Reference);
        return type;
    }

    /// <summary>Registers a definition that nothing may use. It waits, so that it takes no name from a type that is in use.</summary>
    public void AddDefinition(FlatSchema flat, string name, SchemaFile file) => _last.Enqueue(() => Build(flat, name, file));

    /// <summary>
    /// Fills in the registered types, and those that they lead to. A queue keeps a long chain of references off the stack.
    /// </summary>
    public void Finish(CancellationToken cancellation)
    {
        while (_unfinished.Count + _last.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            (_unfinished.Count > 0 ? _unfinished : _last).Dequeue()();
        }
    }

    /// <param name="flat">What applies to the value.</param>
    /// <param name="name">The name of a type that the schema does not name.</param>
    /// <param name="file">The file that the value is used in.</param>
    /// <param name="depth">The lists and maps around the value.</param>
    /// <param name="isOptional">Whether the member is nullable anyway, as its key may be missing.</param>
    public ValueModel Build(FlatSchema flat, string name, SchemaFile file, int depth = 0, bool isOptional = false)
    {
        var value = Choose(flat, name, file, depth);
        bool allowsNull = flat.Types != JsonKinds.Any && flat.Types.HasFlag(JsonKinds.Null);
        if (value.Kind != ValueKind.Json && flat.HasHiddenNull && !(allowsNull = flat.IsRich || isOptional))
        {
            project.Report(
                flat.Annotation("nullable") ?? flat.Annotation("x-nullable") ?? flat.Schemas[0],
                Problems.NeedsMapping,
                "\"nullable\" makes null valid here, but the member's type cannot hold it, so such an event cannot be read. "
                + $"{Problems.SetMapping}.");
        }

        return CheckBuilder.WithChecks(value with { AllowsNull = allowsNull && value.Kind != ValueKind.Json }, flat);
    }

    public RecordModel RecordOf(
        FlatSchema flat, string identity, TypeName name, EquatableArray<string> typeParameters = default, bool isRoot = false)
    {
        if (!isRoot && !name.IsReferenced && flat.Annotation("x-namespace")?.AsString is { } below)
        {
            name = name with { Namespace = Names.Namespace($"{name.Namespace}.{below}") };
        }

        var empty = new RecordModel(name.Namespace, name.Name, Describe(flat, name.Name)) { TypeParameters = typeParameters };
        if (!types.TryAdd(identity, name, empty, out var record))
        {
            return record;
        }

        // The first release gave such a root no properties. Its new types wait, so that they take no name from the old ones.
        bool wasEmpty = isRoot && !flat.IsRich && flat.Choice is not null
            && ObjectMembers.Of(flat) is { Named: [], Additional: null or { IsFree: true } };
        bool merges = flat.IsRich || wasEmpty || flat.Alternatives.Count > 0;
        (wasEmpty ? _last : _unfinished).Enqueue(() => types[record.Reference] = new RecordBuilder(this, types, project, flat, name.File)
            .Fill((RecordModel)types[record.Reference], merges ? ObjectMembers.Merge(flat) : ObjectMembers.Of(flat)));
        ReportSubclasses(flat);
        return record;
    }

    private static string Describe(FlatSchema flat, string name) =>
        flat.Origins.Select(origin => origin["description"]?.AsString).FirstOrDefault(text => text is not null)
        ?? flat.Annotation("description")?.AsString
        ?? $"The schema's {name}.";

    private static ValueModel Named(TypeModel type) =>
        new(type switch { EnumModel { IsOfIntegers: true } => ValueKind.IntegerEnum, EnumModel => ValueKind.Enum, _ => ValueKind.Record })
        {
            Name = type.Reference,
            CompanionName = type.CompanionName,

            // A record's compiled checks are internal to its assembly.
            NeedsValidator = type is { IsReferenced: true } and not EnumModel,
        };

    private static bool IsQuotedNumber(FlatSchema flat) => flat.IsRich
        && (flat.Alternatives.Count > 0
            ? flat.Alternatives.All(IsQuotedNumber)
            : flat.All("pattern").Any(pattern => QuotedNumbers.Contains(pattern.Text)));

    private static bool IsDecimal(FlatSchema flat) =>
        flat.IsRich && (flat.Format == "decimal" || flat.All("pattern").Any(pattern => pattern.Text == QuotedDecimal));

    private static bool IsTuple(FlatSchema flat) =>
        flat.Has("prefixItems") || flat.All("items").Any(items => items.Kind == JsonKinds.Array) || flat.Alternatives.Any(IsTuple);

    /// <summary>Whether a list or map is a list or map of itself, which no C# type can spell.</summary>
    private static bool HoldsItself(FlatSchema flat, int depth) =>
        depth > MaxContainerDepth
        || (flat.Of(flat.All("items").Concat(flat.All("additionalProperties"))) is { Schemas.Count: > 0 } inner
            && !inner.Has("properties")
            && (inner.Has("items") || inner.Has("additionalProperties"))
            && HoldsItself(inner, depth + 1));

    private ValueModel Choose(FlatSchema flat, string name, SchemaFile file, int depth) => (flat.Types & ~JsonKinds.Null) switch
    {
        JsonKinds.Boolean => new(ValueKind.Boolean),
        JsonKinds.Integer when EnumBuilder.HasNamedIntegers(flat) => Named(EnumOf(flat, name, file)),
        JsonKinds.Integer => new(flat.Format == "unix-time" ? ValueKind.UnixTime : ValueKind.Integer),
        JsonKinds.Number => new(IsDecimal(flat) ? ValueKind.Decimal : ValueKind.Number),
        JsonKinds.String | JsonKinds.Integer when IsQuotedNumber(flat) => new(ValueKind.Integer) { MayBeQuoted = true },
        JsonKinds.String | JsonKinds.Number when IsQuotedNumber(flat) =>
            new(IsDecimal(flat) ? ValueKind.Decimal : ValueKind.Number) { MayBeQuoted = true },
        JsonKinds.String when flat.Values is { Count: > 1 } => Named(EnumOf(flat, name, file)),
        JsonKinds.String when flat.Values is not null => new(ValueKind.String),
        JsonKinds.String => new(flat.Format switch
        {
            "date-time" => ValueKind.DateTime,
            "date" => ValueKind.Date,
            "uuid" => ValueKind.Guid,
            "guid" when flat.IsRich => ValueKind.Guid,
            "uri" => ValueKind.Uri,
            _ => ValueKind.String,
        }),
        JsonKinds.Array when !IsTuple(flat) && !HoldsItself(flat, depth) =>
            new(ValueKind.List) { Element = Build(flat.Items, Names.Singular(name), file, depth + 1) },
        _ when flat.IsObject => ObjectOf(flat, name, file, depth),
        _ => new(ValueKind.Json),
    };

    private ValueModel ObjectOf(FlatSchema flat, string name, SchemaFile file, int depth)
    {
        if (Discriminator.Find(flat) is { } discriminator)
        {
            return Named(
                types.Find(discriminator.Identity) ?? UnionOf(flat, discriminator, types.Name(discriminator.Identity, flat, name, file)));
        }

        var cases = flat.IsRich || flat.Alternatives.Count > 0 ? flat.ObjectCases() : null;
        if (ObjectMembers.KeysOf(flat).Any() || cases?.Exists(@case => @case.Has("properties")) == true)
        {
            return Named(types.Find(flat.Identity) ?? RecordOf(flat, flat.Identity, types.Name(flat.Identity, flat, name, file)));
        }

        return ObjectMembers.AdditionalSchema(flat) is { IsFree: false } values && !HoldsItself(flat, depth)
            ? new(ValueKind.Map) { Element = Build(values, $"{name}Value", file, depth + 1) }
            : new(ValueKind.Json);
    }

    private TypeModel EnumOf(FlatSchema flat, string placeName, SchemaFile placeFile)
    {
        if (types.Find(flat.Identity) is { } known)
        {
            return known;
        }

        var name = types.Name(flat.Identity, flat, placeName, placeFile);
        bool isOfIntegers = flat.Types.HasFlag(JsonKinds.Integer);
        var type = new EnumModel(name.Namespace, name.Name, Describe(flat, name.Name)) { IsOfIntegers = isOfIntegers };
        types.TryAdd(flat.Identity, name, EnumBuilder.Fill(type, flat, project), out var registered);
        return registered;
    }

    private UnionModel UnionOf(FlatSchema flat, Discriminator discriminator, TypeName name)
    {
        var empty = new UnionModel(name.Namespace, name.Name, Describe(flat, name.Name));
        if (types.TryAdd(discriminator.Identity, name, empty, out var union))
        {
            _unfinished.Enqueue(() => types[union.Reference] = new UnionBuilder(this, types, flat, discriminator, name.File).Fill(union));
        }

        return union;
    }

    private void ReportSubclasses(FlatSchema flat)
    {
        if (!flat.IsRich && Discriminator.OfBaseClass(flat) is { } discriminator)
        {
            project.Report(
                discriminator, Problems.NeedsMapping, "The subclasses that \"discriminator\" lists get no types, and their properties "
                + $"no members. {Problems.SetMapping} to make this a union.");
        }
    }
}
