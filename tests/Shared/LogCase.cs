using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JsonEngine.Testing;

/// <summary>A line of a list of cases: a command, its input files, and the rows, output, message or files that it must give.</summary>
internal sealed class LogCase : IDisposable
{
    private readonly TempDirectory _directory = new();
    private readonly JsonNode _case;

    public LogCase(string list, string name)
    {
        _case = Read(list).Single(line => (string?)line["name"] == name);
        foreach (var (file, text) in FilesOf("files"))
        {
            _directory.Write(file, text);
        }
    }

    /// <summary>With whole paths, and asking for JSON where rows are expected.</summary>
    public string[] Arguments =>
    [
        .. _case["args"]!.AsArray().GetValues<string>()
            .Select(word => FilesOf("files").ContainsKey(word) || FilesOf("after").ContainsKey(word) ? _directory.PathOf(word) : word),
        .. _case["rows"] is null ? [] : (string[])["--format", "json"],
    ];

    public static TheoryData<string> NamesIn(string list) => [.. Read(list).Select(line => (string)line["name"]!)];

    public void Check(bool wasRefused, string output, string messages)
    {
        Assert.True(wasRefused == _case["error"] is not null, messages);
        Assert.Contains((string?)(_case["error"] ?? _case["warning"]) ?? "", messages, StringComparison.OrdinalIgnoreCase);
        Assert.Equal((string?)_case["stdout"] ?? output, output);
        if (_case["rows"] is { } rows)
        {
            Assert.True(JsonElement.DeepEquals(JsonElement.Parse(rows.ToJsonString()), JsonElement.Parse(output)), output);
        }

        foreach (var (file, text) in FilesOf("after"))
        {
            Assert.Equal(text, Encoding.UTF8.GetString(File.ReadAllBytes(_directory.PathOf(file))));
        }
    }

    public void Dispose() => _directory.Dispose();

    private static IEnumerable<JsonNode> Read(string list) => File.ReadLines(Repository.PathOf(list)).Select(line => JsonNode.Parse(line)!);

    private Dictionary<string, string> FilesOf(string key) =>
        _case[key]?.AsObject().ToDictionary(file => file.Key, file => (string)file.Value!) ?? [];
}
