using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;

namespace JsonEngine.Generators.Modeling;

/// <summary>Chooses the C# type of a shape, and registers the named types that it needs.</summary>
internal sealed class ValueBuilder(TypeRegistry types)
{
    private const int MaxContainerDepth = 8;

    private readonly Queue<Action> _unfinished = [];
    private readonly HashSet<string> _events = [];

    /// <summary>Whether a shape is of objects alone. Many schemas list properties and leave <c>type</c> out.</summary>
    public static bool IsObject(Shape shape) =>
        (shape.Types & ~JsonTypes.Null) == JsonTypes.Object
        || (shape.Types == JsonTypes.Any && (shape.Has("properties") || Discriminator.Find(shape) is not null));

    /// <summary>Registers the record or union at a file's root.</summary>
    public TypeModel AddRoot(Shape shape, SchemaFile file, EquatableArray<string> typeParameters)
    {
        TypeModel type = Discriminator.Find(shape) is { } discriminator
            ? AddUnion(shape, discriminator, file, TypeRegistry.RootName(file))
            : AddRecord(shape, shape.Identity, file, TypeRegistry.RootName(file), typeParameters);
        _events.Add(type.Reference);
        return type;
    }

    /// <summary>
    /// Fills in the registered types, and those that they lead to. A queue keeps a long chain of references off the stack.
    /// </summary>
    public void Finish(CancellationToken cancellation)
    {
        while (_unfinished.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            _unfinished.Dequeue()();
        }
    }

    /// <param name="shape">What applies to the value.</param>
    /// <param name="name">The name of a type that the schema does not name.</param>
    /// <param name="file">The file that the value is used in.</param>
    /// <param name="depth">The lists and maps around the value.</param>
    public ValueModel Build(Shape shape, string name, SchemaFile file, int depth = 0)
    {
        var value = Choose(shape, name, file, depth);
        bool allowsNull = value.Kind != ValueKind.Json && shape.Types != JsonTypes.Any && shape.Types.HasFlag(JsonTypes.Null);
        return CheckBuilder.WithChecks(value with { AllowsNull = allowsNull }, shape);
    }

    private static string Describe(Shape shape, string name) =>
        shape.Origins.Select(origin => origin["description"]?.AsString).FirstOrDefault(text => text is not null)
        ?? shape.Annotation("description")?.AsString
        ?? $"The schema's {name}.";

    private static ValueModel Named(TypeModel type) => new(type is EnumModel ? ValueKind.Enum : ValueKind.Record) { Name = type.Reference };

    private ValueModel Choose(Shape shape, string name, SchemaFile file, int depth)
    {
        string? format = shape.All("format").FirstOrDefault()?.Text;
        return (shape.Types & ~JsonTypes.Null) switch
        {
            JsonTypes.Boolean => new(ValueKind.Boolean),
            JsonTypes.Integer => new(format == "unix-time" ? ValueKind.UnixTime : ValueKind.Integer),
            JsonTypes.Number => new(ValueKind.Number),
            JsonTypes.String when shape.Values is { Count: > 1 } values => Named(EnumOf(shape, values, name, file)),
            JsonTypes.String when shape.Values is not null => new(ValueKind.String),
            JsonTypes.String => new(format switch
            {
                "date-time" => ValueKind.DateTime,
                "date" => ValueKind.Date,
                "uuid" => ValueKind.Guid,
                "uri" => ValueKind.Uri,
                _ => ValueKind.String,
            }),
            JsonTypes.Array when !IsTuple(shape) && !HoldsItself(shape, depth) =>
                new(ValueKind.List) { Element = Build(shape.Of(shape.All("items")), Names.Singular(name), file, depth + 1) },
            _ when IsObject(shape) => ObjectOf(shape, name, file, depth),
            _ => new(ValueKind.Json),
        };
    }

    private static bool IsTuple(Shape shape) => shape.Has("prefixItems") || shape.All("items").Any(items => items.Kind == JsonKind.Array);

    /// <summary>Whether a list or map is a list or map of itself, which no C# type can spell.</summary>
    private static bool HoldsItself(Shape shape, int depth) =>
        depth > MaxContainerDepth
        || (shape.Of(shape.All("items").Concat(shape.All("additionalProperties"))) is { Schemas.Count: > 0 } inner
            && !inner.Has("properties")
            && (inner.Has("items") || inner.Has("additionalProperties"))
            && HoldsItself(inner, depth + 1));

    private ValueModel ObjectOf(Shape shape, string name, SchemaFile file, int depth)
    {
        if (Discriminator.Find(shape) is { } discriminator)
        {
            return Named(types.Find(discriminator.Identity)
                ?? AddNamed(shape, name, file, (owner, own) => AddUnion(shape, discriminator, owner, own)));
        }

        if (RecordBuilder.KeysOf(shape).Any())
        {
            return Named(types.Find(shape.Identity)
                ?? AddNamed(shape, name, file, (owner, own) => AddRecord(shape, shape.Identity, owner, own)));
        }

        var values = RecordBuilder.AdditionalShape(shape);
        if (values is null || values is { Types: JsonTypes.Any, Assertions.Count: 0 } || HoldsItself(shape, depth))
        {
            return new(ValueKind.Json);
        }

        return new(ValueKind.Map) { Element = Build(values, $"{name}Value", file, depth + 1) };
    }

    private TypeModel AddNamed(Shape shape, string placeName, SchemaFile placeFile, Func<SchemaFile, string, TypeModel> add)
    {
        var (file, name) = types.Name(shape, placeName, placeFile);
        return add(file, name);
    }

    private TypeModel EnumOf(Shape shape, IReadOnlyList<JsonValue> values, string placeName, SchemaFile placeFile) =>
        types.Find(shape.Identity) ?? AddNamed(shape, placeName, placeFile, (file, name) =>
        {
            HashSet<string> taken = [];
            var texts = values.Select(value => value.AsString).OfType<string>().Distinct();
            return types.Add(shape.Identity, file, new EnumModel(file.Namespace, name, Describe(shape, name))
            {
                Members = [.. texts.Select(text => (Names.Candidates(Names.Member(text)).First(taken.Add), text))],
            });
        });

    private RecordModel AddRecord(
        Shape shape, string identity, SchemaFile file, string name, EquatableArray<string> typeParameters = default)
    {
        string @namespace = name != TypeRegistry.RootName(file) && shape.Annotation("x-namespace")?.AsString is { } below
            ? Names.Namespace($"{file.Namespace}.{below}".TrimStart('.'))
            : file.Namespace;
        var record = types.Add(identity, file, new RecordModel(@namespace, name, Describe(shape, name))
        {
            TypeParameters = typeParameters,
        });
        _unfinished.Enqueue(() =>
            types[record.Reference] = new RecordBuilder(this, types, shape, file).Fill((RecordModel)types[record.Reference]));
        return record;
    }

    private UnionModel AddUnion(Shape shape, Discriminator discriminator, SchemaFile file, string name)
    {
        var union = types.Add(discriminator.Identity, file, new UnionModel(file.Namespace, name, Describe(shape, name)));
        _unfinished.Enqueue(() => types[union.Reference] = union with
        {
            Key = discriminator.Key,
            Cases = [.. discriminator.Cases.Select(@case => (@case.Tag, AddCase(union, @case.Tag, @case.Shape, discriminator.Key, file)))],
        });
        return union;
    }

    private string AddCase(UnionModel union, string tag, Shape shape, string key, SchemaFile file)
    {
        // A record has one base type and is one kind of event. Where it would need two, this union gets a copy.
        var known = types.Find(shape.Identity) as RecordModel;
        if (known is not { Union: null, TypeParameters.Count: 0 }
            || (_events.Contains(known.Reference) && _events.Contains(union.Reference)))
        {
            (string identity, var naming) = known is null
                ? (shape.Identity, shape)
                : ($"{shape.Identity} in {union.Reference}", shape.Of([]));
            string placeName = union.Name + Names.Member(tag);
            known = (RecordModel)AddNamed(naming, placeName, file, (owner, name) => AddRecord(shape, identity, owner, name));
        }

        types[known.Reference] = known with { Union = union.Reference, UnionKey = key };
        return known.Reference;
    }
}
