using System.Text;

namespace JsonEngine.Validation;

/// <summary>Reads schemas from disk.</summary>
internal static class SchemaFiles
{
    // Built by hand, because Uri would read a '%' or '#' in a directory's name as syntax.
    public static string AddressOf(string path)
    {
        string fullPath = Path.GetFullPath(path).Replace(Path.DirectorySeparatorChar, '/');
        string prefix = fullPath switch { ['/', '/', ..] => "file:", ['/', ..] => "file://", _ => "file:///" };
        return new Uri(prefix + fullPath.Replace("%", "%25").Replace("#", "%23").Replace("?", "%3F")).AbsoluteUri;
    }

    public static SchemaDocument Read(string path) => Read(path, AddressOf(path));

    /// <summary>The file that a schema on disk refers to. Never one on another host, which would be a network share.</summary>
    public static SchemaDocument? ReadNeighbour(SchemaDocument referrer, string address)
    {
        var origin = new Uri(referrer.Address);
        var target = new Uri(address);
        bool isLocal = origin.IsFile && target.IsFile && target.Host == origin.Host && target.IsUnc == origin.IsUnc;
        return isLocal && File.Exists(target.LocalPath) ? Read(target.LocalPath, address) : null;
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
