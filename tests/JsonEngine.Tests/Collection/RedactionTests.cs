using System.Text.Json;
using System.Text.RegularExpressions;
using JsonEngine.Privacy;

namespace JsonEngine.Tests.Collection;

public sealed class RedactionTests : CollectorTest
{
    // Put together here, so that no scanner takes this file for a leak.
    private static readonly string Random24 = string.Concat(Enumerable.Repeat("aB3", 8));

    private static readonly EventSchema Anything = new("note", """{"type":"object"}""");

    public RedactionTests()
    {
        Options.Redaction.Rules.Add(RedactionRule.ApiKeys);
        Options.Redaction.Rules.Add(RedactionRule.BearerTokens);
        Options.Redaction.Rules.Add(RedactionRule.EmailAddresses);
        Options.Redaction.Keys.Add("api_key");
    }

    [Theory]
    [InlineData("key:\nsk-proj-#\nnext", "key:\n[api key]\nnext")]
    [InlineData(@"written out:\nsk-ant-api03-#", @"written out:\n[api key]")]
    [InlineData("hf_# ghp_# gsk_# xai-#", "[api key] [api key] [api key] [api key]")]
    [InlineData("Authorization:\tBearer #+/==, then", "Authorization:\tBearer [token], then")]
    [InlineData("?jwt=eyJ#.eyJ#.#&x", "?jwt=[token]&x")]
    [InlineData("To:\n\"O'Neil\" <o'neil+x@mail.example.org>.", "To:\n\"O'Neil\" <[email]>.")]
    [InlineData("zoë@bücher.example", "[email]")]
    [InlineData("-----BEGIN EC PRIVATE KEY-----\n#\n-----END EC PRIVATE KEY-----\nrest", "[api key]\nrest")]
    [InlineData("the task-management-and-planning-tool of the bearer instruments, claude@20250929", null)]
    public async Task The_ready_rules_see_decoded_text(string text, string? expected)
    {
        await using (DataCollector collector = Open())
        {
            collector.Collect(Call(1, text.Replace("#", Random24)));
        }

        Assert.Equal(expected ?? text, Assert.Single(Read("events.jsonl")).GetProperty("input").GetString());
    }

    [Theory]
    [InlineData("""{"a": 1.50, "b" : "\u00e9\/"}""", """{"a": 1.50, "b" : "\u00e9\/"}""")]
    [InlineData("""{"to":"ann\u0040example.org"}""", """{"to":"[email]"}""")]
    [InlineData("""{"ann@example.org" : [1]}""", """{"[email]" : [1]}""")]
    [InlineData("""{"a":[{"ApiKey":{"x":[1]},"b":2}],"API-KEY":7}""", """{"a":[{"ApiKey":"[redacted]","b":2}],"API-KEY":"[redacted]"}""")]
    [InlineData("""{"api\u005fkey":"x","api_key":null,"b":"api_key"}""", """{"api\u005fkey":"[redacted]","api_key":null,"b":"api_key"}""")]
    [InlineData("""{"arguments":"{\"api_key\":\"x\"}"}""", """{"arguments":"{\"api_key\":\"[redacted]\"}"}""")]
    [InlineData("""{"a":"pa\"ss\\word"}""", """{"a":"\"\n"}""")]
    public async Task Only_what_is_secret_changes_and_the_line_stays_JSON(string json, string expected)
    {
        Options.Redaction.Rules.Add(new(new Regex("pa\"ss\\\\word"), "\"\n"));
        await using (DataCollector collector = Open())
        {
            collector.Collect(Anything, json);
        }

        Assert.Equal(expected + "\n", File.ReadAllText(Temp.PathOf("note.jsonl")));
    }

    [Fact]
    public async Task No_secret_reaches_the_rejections_the_samples_or_the_log()
    {
        Options.Redaction.Rules.Add(new(text => text == "boom" ? throw new InvalidOperationException("ann@example.org") : text));
        await using (DataCollector collector = Open())
        {
            collector.CollectEngineExecution(Execution.Replace("17", "\"ann@example.org\""));
            collector.CollectEngineExecution("""{"api_key":"ann@example.org", cut""");
            collector.CollectEngineExecution("""{"api_key":["ann@example.org" """);
            collector.Collect(Call(1, "boom"));
            collector.Collect(Comparison(1) with { Query = "ann@example.org" });
        }

        Assert.Equal((4, 1), (Read("rejected.jsonl").Length, Read("training_samples.jsonl").Length));
        Assert.DoesNotContain(Directory.GetFiles(Temp.Path).Select(File.ReadAllText).Concat(Log), text => text.Contains("ann@"));
    }

    [Fact]
    public async Task Rules_and_keys_can_be_configured()
    {
        var options = JsonEngineOptions.FromFile(Temp.Write("c.json", """
            {"json_engine": {"redaction": {"keys": ["pin"], "rules": ["email_addresses"], "patterns": ["^acct \\d+$"]}}}
            """));
        options.Output.BasePath = Temp.Path;
        await using (var collector = DataCollector.Open(options))
        {
            collector.Collect(Anything, """{"pin":1,"a":"ann@example.org","b":"acct 12"}""");
        }

        JsonElement stored = Assert.Single(Read("note.jsonl"));
        Assert.Equal("""{"pin":"[redacted]","a":"[email]","b":"[redacted]"}""", stored.GetRawText());
    }
}
