namespace JsonEngine.Analyzers;

/// <summary>The types that the serializer contexts of a project, and of the libraries that it references, have serializers for.</summary>
internal sealed class SerializerContexts
{
    // A generic type can mention ever larger forms of itself, so the search has to be cut off.
    private const int MaxTypes = 10_000;
    private const int MaxNesting = 6;

    private readonly HashSet<ITypeSymbol> _covered = new(SymbolEqualityComparer.Default);
    private readonly Lazy<bool> _usesOtherResolver;

    public SerializerContexts(Compilation compilation)
    {
        INamedTypeSymbol? baseType = compilation.GetTypeByMetadataName("System.Text.Json.Serialization.JsonSerializerContext");
        IEnumerable<IAssemblySymbol> libraries = compilation.SourceModule.ReferencedAssemblySymbols.Where(MayHaveContexts);
        List<INamedTypeSymbol> contexts =
        [
            .. libraries.Prepend(compilation.Assembly)
                .SelectMany(assembly => TypesIn(assembly.GlobalNamespace))
                .Where(type => type.BaseType.IsSameAs(baseType) && NamedBy(type, "JsonSerializableAttribute").Any()),
        ];
        Cover(new Queue<ITypeSymbol>(contexts.SelectMany(context => NamedBy(context, "JsonSerializableAttribute"))));

        OwnContextName = contexts.Find(context => context.ContainingAssembly.IsSameAs(compilation.Assembly)) is { } own
            ? MetadataNameOf(own)
            : null;
        _usesOtherResolver = new(() => compilation.SyntaxTrees.Any(MentionsOtherResolver));
    }

    /// <summary>The metadata name of a context that a code fix could add a type to.</summary>
    public string? OwnContextName { get; }

    public bool MayCover(ITypeSymbol type) => _covered.Contains(type) || _covered.Count >= MaxTypes || _usesOtherResolver.Value;

    private static bool MayHaveContexts(IAssemblySymbol assembly) =>
        !IsFramework(assembly)
            && assembly.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == "System.Text.Json"));

    private static bool IsFramework(IAssemblySymbol? assembly) =>
        assembly?.Name.Split('.')[0] is null or "System" or "mscorlib" or "netstandard";

    // The reflection-based resolver serializes anything.
    private static bool MentionsOtherResolver(SyntaxTree tree) =>
        !tree.FilePath.EndsWith(".g.cs", StringComparison.Ordinal)
        && tree.GetRoot().DescendantTokens().Any(token => token.ValueText is "DefaultJsonTypeInfoResolver" or "TypeInfoResolver");

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container) => container is INamespaceSymbol space
        ? space.GetMembers().SelectMany(TypesIn)
        : container.GetTypeMembers().SelectMany(TypesIn).Prepend((INamedTypeSymbol)container);

    private static IEnumerable<ITypeSymbol> NamedBy(ITypeSymbol type, string attributeName) => type.GetAttributes()
        .Where(attribute => attribute.AttributeClass?.Name == attributeName)
        .SelectMany(attribute => attribute.ConstructorArguments.Where(argument => argument.Kind == TypedConstantKind.Type))
        .Select(argument => argument.Value)
        .OfType<ITypeSymbol>();

    private static string MetadataNameOf(INamedTypeSymbol type) =>
        type.ContainingType is { } outer ? $"{MetadataNameOf(outer)}+{type.MetadataName}" : type.ToDisplayString();

    private static IEnumerable<ITypeSymbol> TypesInside(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => [array.ElementType],
        INamedTypeSymbol named when IsFramework(named.ContainingAssembly) => named.TypeArguments,
        _ => type.Lineage()
            .SelectMany(ancestor => ancestor.GetMembers().OfType<IPropertySymbol>().Where(property => !property.IsStatic))
            .Select(property => property.Type)
            .Concat(type.AllInterfaces.SelectMany(contract => contract.TypeArguments))
            .Concat(NamedBy(type, "JsonDerivedTypeAttribute")),
    };

    private static int NestingOf(ITypeSymbol type) => type switch
    {
        IArrayTypeSymbol array => 1 + NestingOf(array.ElementType),
        INamedTypeSymbol { TypeArguments.IsEmpty: false } generic => 1 + generic.TypeArguments.Max(NestingOf),
        _ => 0,
    };

    // A context also serializes every type that is reachable from one that it names.
    private void Cover(Queue<ITypeSymbol> pending)
    {
        while (pending.Count > 0 && _covered.Count < MaxTypes)
        {
            ITypeSymbol type = pending.Dequeue();
            foreach (ITypeSymbol inner in NestingOf(type) <= MaxNesting && _covered.Add(type) ? TypesInside(type) : [])
            {
                pending.Enqueue(inner);
            }
        }
    }
}
