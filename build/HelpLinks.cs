using System.Reflection;

namespace JsonEngine;

/// <summary>Links each diagnostic to its section of the manual, under the <c>RepositoryUrl</c> of the build if that has one.</summary>
internal static class HelpLinks
{
    private static readonly string Page = typeof(HelpLinks).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Where(metadata => metadata.Key == "RepositoryUrl")
        .Select(metadata => $"{metadata.Value.TrimEnd('/')}/blob/main/")
        .FirstOrDefault() + "docs/diagnostics.md";

    public static string To(string anchor) => $"{Page}#{anchor}";
}
