using System.IO.Compression;
using JsonEngine.Extending;

namespace Extending;

/// <summary>The JSONL files in a zip archive, as the rows of a store.</summary>
internal sealed class ZipSource(string path) : JsonlSource
{
    protected override IEnumerable<(string Name, Func<Stream> Open)> GetParts()
    {
        var zip = new ZipArchive(new MemoryStream(File.ReadAllBytes(path)));
        return zip.Entries.Select(entry => (entry.FullName, new Func<Stream>(entry.Open)));
    }
}
