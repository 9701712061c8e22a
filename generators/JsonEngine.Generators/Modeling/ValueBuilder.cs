using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Chooses the C# type of a shape, and registers the named types that it needs.</summary>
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
    public TypeModel AddRoot(Shape shape, SchemaFile file, EquatableArray<string> typeParameters)
    {
        var discriminator = Discriminator.Find(shape);
        var name = types.NameRoot(discriminator?.Identity ?? shape.Identity, file);
        TypeModel type = discriminator is not null
            ? UnionOf(shape, discriminator, name)
            : RecordOf(shape, shape.Identity, name, typeParameters, isRoot: true);
        _events.Add(type.Reference);
        return type;
    }

    /// <summary>Registers a definition that nothing may use. It waits, so that it takes no name from a type that is in use.</summary>
    public void AddDefinition(Shape shape, string name, SchemaFile file) => _last.Enqueue(() => Build(shape, name, file));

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

    /// <param name="shape">What applies to the value.</param>
    /// <param name="name">The name of a type that the schema does not name.</param>
    /// <param name="file">The file that the value is used in.</param>
    /// <param name="depth">The lists and maps around the value.</param>
    /// <param name="isOptional">Whether the member is nullable anyway, as its key may be missing.</param>
    public ValueModel Build(Shape shape, string name, SchemaFile file, int depth = 0, bool isOptional = false)
    {
        var value = Choose(shape, name, file, depth);
        bool allowsNull = shape.Types != JsonKinds.Any && shape.Types.HasFlag(JsonKinds.Null);
        if (value.Kind != ValueKind.Json && shape.HasHiddenNull && !(allowsNull = shape.IsRich || isOptional))
        {
            project.Report(
                shape.Annotation("nullable") ?? shape.Annotation("x-nullable") ?? shape.Schemas[0],
                Problems.NeedsMapping,
                "\"nullable\" makes null valid here, but the member's type cannot hold it, so such an event cannot be read. "
                + $"{Problems.SetMapping}.");
        }

        return CheckBuilder.WithChecks(value with { AllowsNull = allowsNull && value.Kind != ValueKind.Json }, shape);
    }

    public RecordModel RecordOf(
        Shape shape, string identity, TypeName name, EquatableArray<string> typeParameters = default, bool isRoot = false)
    {
        if (!isRoot && !name.IsReferenced && shape.Annotation("x-namespace")?.AsString is { } below)
        {
            name = name with { Namespace = Names.Namespace($"{name.Namespace}.{below}") };
        }

        var empty = new RecordModel(name.Namespace, name.Name, Describe(shape, name.Name)) { TypeParameters = typeParameters };
        if (!types.TryAdd(identity, name, empty, out var record))
        {
            return record;
        }

        // The first release gave such a root no properties. Its new types wait, so that they take no name from the old ones.
        bool wasEmpty = isRoot && !shape.IsRich && shape.Choice is not null
            && ObjectMembers.Of(shape) is { Named: [], Additional: null or { IsFree: true } };
        bool merges = shape.IsRich || wasEmpty || shape.Alternatives.Count > 0;
        (wasEmpty ? _last : _unfinished).Enqueue(() => types[record.Reference] = new RecordBuilder(this, types, project, shape, name.File)
            .Fill((RecordModel)types[record.Reference], merges ? ObjectMembers.Merge(shape) : ObjectMembers.Of(shape)));
        ReportSubclasses(shape);
        return record;
    }

    private static string Describe(Shape shape, string name) =>
        shape.Origins.Select(origin => origin["description"]?.AsString).FirstOrDefault(text => text is not null)
        ?? shape.Annotation("description")?.AsString
        ?? $"The schema's {name}.";

    private static ValueModel Named(TypeModel type) =>
        new(type switch { EnumModel { IsOfIntegers: true } => ValueKind.IntegerEnum, EnumModel => ValueKind.Enum, _ => ValueKind.Record })
        {
            Name = type.Reference,
            CompanionName = type.CompanionName,

            // A record's compiled checks are internal to its assembly.
            NeedsValidator = type is { IsReferenced: true } and not EnumModel,
        };

    private static bool IsQuotedNumber(Shape shape) => shape.IsRich
        && (shape.Alternatives.Count > 0
            ? shape.Alternatives.All(IsQuotedNumber)
            : shape.All("pattern").Any(pattern => QuotedNumbers.Contains(pattern.Text)));

    private static bool IsDecimal(Shape shape) =>
        shape.IsRich && (shape.Format == "decimal" || shape.All("pattern").Any(pattern => pattern.Text == QuotedDecimal));

    private static bool IsTuple(Shape shape) =>
        shape.Has("prefixItems") || shape.All("items").Any(items => items.Kind == JsonKinds.Array) || shape.Alternatives.Any(IsTuple);

    /// <summary>Whether a list or map is a list or map of itself, which no C# type can spell.</summary>
    private static bool HoldsItself(Shape shape, int depth) =>
        depth > MaxContainerDepth
        || (shape.Of(shape.All("items").Concat(shape.All("additionalProperties"))) is { Schemas.Count: > 0 } inner
            && !inner.Has("properties")
            && (inner.Has("items") || inner.Has("additionalProperties"))
            && HoldsItself(inner, depth + 1));

    private ValueModel Choose(Shape shape, string name, SchemaFile file, int depth) => (shape.Types & ~JsonKinds.Null) switch
    {
        JsonKinds.Boolean => new(ValueKind.Boolean),
        JsonKinds.Integer when EnumBuilder.HasNamedIntegers(shape) => Named(EnumOf(shape, name, file)),
        JsonKinds.Integer => new(shape.Format == "unix-time" ? ValueKind.UnixTime : ValueKind.Integer),
        JsonKinds.Number => new(IsDecimal(shape) ? ValueKind.Decimal : ValueKind.Number),
        JsonKinds.String | JsonKinds.Integer when IsQuotedNumber(shape) => new(ValueKind.Integer) { MayBeQuoted = true },
        JsonKinds.String | JsonKinds.Number when IsQuotedNumber(shape) =>
            new(IsDecimal(shape) ? ValueKind.Decimal : ValueKind.Number) { MayBeQuoted = true },
        JsonKinds.String when shape.Values is { Count: > 1 } => Named(EnumOf(shape, name, file)),
        JsonKinds.String when shape.Values is not null => new(ValueKind.String),
        JsonKinds.String => new(shape.Format switch
        {
            "date-time" => ValueKind.DateTime,
            "date" => ValueKind.Date,
            "uuid" => ValueKind.Guid,
            "guid" when shape.IsRich => ValueKind.Guid,
            "uri" => ValueKind.Uri,
            _ => ValueKind.String,
        }),
        JsonKinds.Array when !IsTuple(shape) && !HoldsItself(shape, depth) =>
            new(ValueKind.List) { Element = Build(shape.Items, Names.Singular(name), file, depth + 1) },
        _ when shape.IsObject => ObjectOf(shape, name, file, depth),
        _ => new(ValueKind.Json),
    };

    private ValueModel ObjectOf(Shape shape, string name, SchemaFile file, int depth)
    {
        if (Discriminator.Find(shape) is { } discriminator)
        {
            return Named(
                types.Find(discriminator.Identity) ?? UnionOf(shape, discriminator, types.Name(discriminator.Identity, shape, name, file)));
        }

        var cases = shape.IsRich || shape.Alternatives.Count > 0 ? shape.ObjectCases() : null;
        if (ObjectMembers.KeysOf(shape).Any() || cases?.Exists(@case => @case.Has("properties")) == true)
        {
            return Named(types.Find(shape.Identity) ?? RecordOf(shape, shape.Identity, types.Name(shape.Identity, shape, name, file)));
        }

        return ObjectMembers.AdditionalShape(shape) is { IsFree: false } values && !HoldsItself(shape, depth)
            ? new(ValueKind.Map) { Element = Build(values, $"{name}Value", file, depth + 1) }
            : new(ValueKind.Json);
    }

    private TypeModel EnumOf(Shape shape, string placeName, SchemaFile placeFile)
    {
        if (types.Find(shape.Identity) is { } known)
        {
            return known;
        }

        var name = types.Name(shape.Identity, shape, placeName, placeFile);
        bool isOfIntegers = shape.Types.HasFlag(JsonKinds.Integer);
        var type = new EnumModel(name.Namespace, name.Name, Describe(shape, name.Name)) { IsOfIntegers = isOfIntegers };
        types.TryAdd(shape.Identity, name, EnumBuilder.Fill(type, shape, project), out var registered);
        return registered;
    }

    private UnionModel UnionOf(Shape shape, Discriminator discriminator, TypeName name)
    {
        var empty = new UnionModel(name.Namespace, name.Name, Describe(shape, name.Name));
        if (types.TryAdd(discriminator.Identity, name, empty, out var union))
        {
            _unfinished.Enqueue(() => types[union.Reference] = new UnionBuilder(this, types, shape, discriminator, name.File).Fill(union));
        }

        return union;
    }

    private void ReportSubclasses(Shape shape)
    {
        if (!shape.IsRich && Discriminator.OfBaseClass(shape) is { } discriminator)
        {
            project.Report(
                discriminator, Problems.NeedsMapping, "The subclasses that \"discriminator\" lists get no types, and their properties "
                + $"no members. {Problems.SetMapping} to make this a union.");
        }
    }
}
