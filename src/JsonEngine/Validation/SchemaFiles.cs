using System.Text;

namespace JsonEngine.Validation;

/// <summary>Reads schemas from disk.</summary>
internal static class SchemaFiles
{
    public static string AddressOf(string path)
    {
        string fullPath = Path.GetFullPath(path).Replace(Path.DirectorySeparatorChar, '/');
        string prefix = fullPath switch { ['/', '/', ..] => "file:", ['/', ..] => "file://", _ => "file:///" };
        return SchemaUris.OfPath(prefix, fullPath);
    }

    public static SchemaDocument Read(string path) => Read(path, AddressOf(path));

    /// <summary>The file that a schema on disk refers to. Never one on another host, which would be a network share.</summary>
    public static SchemaDocument? ReadNeighbour(SchemaDocument referrer, string address)
    {
        var origin = new Uri(referrer.Address);
        if (origin.IsFile && SchemaUris.IsRootless(address))
        {
            return ReadByAlias(origin.LocalPath, address);
        }

        var target = new Uri(address);
        bool isLocal = origin.IsFile && target.IsFile && target.Host == origin.Host && target.IsUnc == origin.IsUnc;
        return isLocal && File.Exists(target.LocalPath) ? Read(target.LocalPath, address) : null;
    }

    // A relative "$id" is most often the file's path from the top of its set, which lies somewhere above the file that refers to it.
    private static SchemaDocument? ReadByAlias(string referrer, string alias)
    {
        string relative = Uri.UnescapeDataString(alias[SchemaUris.Root.Length..]);
        for (string? folder = Path.GetDirectoryName(referrer); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            string path = Path.Join(folder, relative);
            if (File.Exists(path) && Read(path) is var document && document.Alias == alias)
            {
                return document;
            }
        }

        return null;
    }

    private static SchemaDocument Read(string path, string address)
    {
        byte[] bytes = File.ReadAllBytes(path);
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        return new SchemaDocument(address, path, wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes));
    }
}
