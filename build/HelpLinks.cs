using System.Reflection;
using Microsoft.CodeAnalysis;

namespace JsonEngine;

/// <summary>Links each diagnostic to its section of the manual, under the <c>RepositoryUrl</c> of the build if that has one.</summary>
internal static class HelpLinks
{
    private static readonly string Page = typeof(HelpLinks).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Where(metadata => metadata.Key == "RepositoryUrl")
        .Select(metadata => $"{metadata.Value.TrimEnd('/')}/blob/main/")
        .FirstOrDefault() + "docs/diagnostics.md";

    public static DiagnosticDescriptor WithHelp(DiagnosticDescriptor rule)
    {
        string heading = $"{rule.Id} {rule.Title}".ToLowerInvariant().Replace(' ', '-');
        string link = $"{Page}#{string.Concat(heading.Where(letter => char.IsLetterOrDigit(letter) || letter == '-'))}";
        return new(
            rule.Id, rule.Title, rule.MessageFormat, rule.Category, rule.DefaultSeverity, rule.IsEnabledByDefault, helpLinkUri: link);
    }
}
