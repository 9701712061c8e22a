using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace JsonEngine.RepositoryTests;

internal static class Compilations
{
    public const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly PortableExecutableReference[] Loaded =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>Compiles against the assemblies of this process, less those whose file names start as given.</summary>
    public static CSharpCompilation Of(IEnumerable<SyntaxTree> trees, OutputKind kind, params string[] without) => CSharpCompilation.Create(
        "Checked",
        trees,
        Loaded.Where(reference => !without.Any(name => Path.GetFileName(reference.FilePath!).StartsWith(name, StringComparison.Ordinal))),
        new CSharpCompilationOptions(kind, nullableContextOptions: NullableContextOptions.Enable, allowUnsafe: true));
}
