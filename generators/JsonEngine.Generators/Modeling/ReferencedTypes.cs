using JsonEngine.Generators.Model;
using Microsoft.CodeAnalysis;

namespace JsonEngine.Generators.Modeling;

/// <summary>The types that a project's references have already generated, and that it need not generate again.</summary>
/// <param name="Project">The name of the project's own assembly.</param>
/// <param name="Types">What their assemblies' attributes list.</param>
internal sealed record ReferencedTypes(string Project, EquatableArray<SharedType> Types)
{
    public static ReferencedTypes None { get; } = new("", []);

    public static ReferencedTypes In(Compilation compilation) => new(
        compilation.AssemblyName ?? "",
        [
            .. compilation.SourceModule.ReferencedAssemblySymbols
                .Where(assembly => assembly.Modules.Any(module => module.ReferencedAssemblies.Any(used => used.Name == "JsonEngine")))
                .OrderBy(assembly => assembly.Name, StringComparer.Ordinal)
                .SelectMany(assembly => assembly.GetAttributes())
                .Where(attribute => attribute.AttributeClass is { Name: "GeneratedTypeAttribute", ContainingAssembly.Name: "JsonEngine" })
                .Select(
                    attribute => attribute.ConstructorArguments is [{ Value: string key }, { Value: string space }, { Value: string name }]
                    ? new SharedType(key, space, name)
                    : null)
                .OfType<SharedType>(),
        ]);
}
