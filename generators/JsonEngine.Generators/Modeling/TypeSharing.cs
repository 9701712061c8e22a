using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using JsonEngine.Generators.Model;
using JsonEngine.Generators.Parsing;
using JsonEngine.Validation;

namespace JsonEngine.Generators.Modeling;

/// <summary>Knows a type across projects by what its schema says, wherever each project keeps the file.</summary>
internal sealed class TypeSharing(ProjectSchemas project, ReferencedTypes referenced)
{
    private readonly Dictionary<string, SharedType> _referenced =
        referenced.Types.GroupBy(type => type.Key).ToDictionary(same => same.Key, same => same.First());

    private readonly Dictionary<string, string> _contents = [];
    private readonly Dictionary<SchemaDocument, string> _texts = [];

    /// <summary>What this project offers to those that reference it.</summary>
    public List<SharedType> Offered { get; } = [];

    /// <summary>The namespace, below a referenced type's own, for the columns and rows that this project makes of it.</summary>
    public string ViewNamespace => $"In{CSharpNames.Pascal(referenced.Project)}";

    /// <summary>The referenced type for a definition, unless its item here asks for another name.</summary>
    public SharedType? Find(string identity, SchemaFile file) =>
        _referenced.Count > 0 && file.ClassName is null && _referenced.TryGetValue(KeyOf(identity), out var type)
        && (!file.HasOwnNamespace || $"{type.Namespace}.".StartsWith($"{file.Namespace}.", StringComparison.Ordinal))
            ? type
            : null;

    public void Offer(string identity, TypeModel type)
    {
        if (project.Options.IsRich && !type.IsReferenced)
        {
            Offered.Add(new(KeyOf(identity), type.Namespace, type.Name));
        }
    }

    private static string Hash(string text)
    {
        using var sha = SHA256.Create();
        return string.Concat(
            sha.ComputeHash(Encoding.UTF8.GetBytes(text)).Take(12).Select(part => part.ToString("x2", CultureInfo.InvariantCulture)));
    }

    private string KeyOf(string identity) =>
        Hash($"{project.Options.FormatIsAnnotation} {Regex.Replace(identity, "<([^>]*)>", file => ContentOf(file.Groups[1].Value))}");

    private string ContentOf(string address)
    {
        if (!_contents.TryGetValue(address, out string? content))
        {
            var document = project.Registry.Documents.FirstOrDefault(known => known.Address == address);
            _contents[address] = content = document is null ? address : Hash(string.Concat(project.Reach(document).Select(TextOf)));
        }

        return content;
    }

    private string TextOf(SchemaDocument document) => _texts.TryGetValue(document, out string? text)
        ? text
        : _texts[document] = Hash(document.Address[document.Address.LastIndexOf('/')..] + JsonPrinter.Print(document.Root));
}
