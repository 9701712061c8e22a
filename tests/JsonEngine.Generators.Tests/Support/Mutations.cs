using System.Text.Json;
using System.Text.Json.Nodes;

namespace JsonEngine.Generators.Tests;

/// <summary>Makes near misses of a valid event.</summary>
internal static class Mutations
{
    private static readonly string[] Replacements =
    [
        "null", "true", "-1", "0", "1", "2", "3", "9", "10", "99", "100", "0.3", "0.2999999999999999", "-0.5", "1.0000000000000002", "1e2",
        "253402300799", "253402300800", "\"\"", "\"a\"", "\"ab\"", "\"cd\"",
        "\"abcde\"", "\"😀\"", "\"😀😀😀\"", "\"x1\"", "\"EUR\"", "\"cat\"",
        "\"dog\"", "\"small\"", "\"action\"", "\"silver\"", "\"2026-02-30\"", "\"2026-02-03\"", "\"2026-02-03T04:05:06-07:00\"",
        "[]", "[null]", "[1,2]", "[\"EUR\",\"EUR\"]", "{}", "{\"a\":\"\"}", "{\"a\":\"1\",\"b\":\"2\",\"c\":\"3\"}",
    ];

    // One that no schema has, and some that only one alternative of a choice has.
    private static readonly string[] Keys = ["never", "never", "reviewer", "team", "url", "name", "size", "mode", "barks", "text"];

    public static string Mutate(string json, Random random)
    {
        var root = JsonNode.Parse(json)!;
        var containers = Descendants(root).Where(node => node.GetValueKind() is JsonValueKind.Object or JsonValueKind.Array).ToList();
        var replacement = JsonNode.Parse(Replacements[random.Next(Replacements.Length)]);
        switch (containers[random.Next(containers.Count)], random.Next(8))
        {
            case (JsonObject { Count: > 0 } members, 0):
                members.RemoveAt(random.Next(members.Count));
                break;
            case (JsonObject { Count: > 0 } members, > 1):
                members.SetAt(random.Next(members.Count), replacement);
                break;
            case (JsonObject members, _):
                members[Keys[random.Next(Keys.Length)]] = replacement;
                break;
            case (JsonArray { Count: > 0 } items, < 2):
                items.RemoveAt(random.Next(items.Count));
                break;
            case (JsonArray { Count: > 0 } items, < 5):
                items.Add(items[0]?.DeepClone());
                items.Add(items[0]?.DeepClone());
                break;
            case (JsonArray items, _):
                items.Add(replacement);
                break;
        }

        return root.ToJsonString();
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Descendants(member.Value)).Prepend(node),
        JsonArray items => items.SelectMany(Descendants).Prepend(node),
        _ => [],
    };
}
