using System.Text.Json;
using JsonEngine.Tracing;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace JsonEngine.AI.Tests;

public sealed class CostTests : IAsyncDisposable
{
    private readonly Recording _recording = new();

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Fact]
    public async Task Every_published_cost_is_the_one_recorded()
    {
        JsonElement[] known = [.. File.ReadLines(PublicData.PathOf("prices/known-answers.jsonl")).Select(line => JsonElement.Parse(line))];
        foreach (var call in known)
        {
            long Count(string key) => call.GetProperty(key).GetInt64();

            var usage = new UsageDetails
            {
                InputTokenCount = Count("tokens_input"),
                OutputTokenCount = Count("tokens_output"),
                CachedInputTokenCount = Count("tokens_cached"),
                AdditionalCounts = new() { ["CacheCreationInputTokens"] = Count("tokens_cache_write") },
            };
            var clock = new FakeTimeProvider(call.GetProperty("at").GetDateTimeOffset());
            await Record(Model(call.Show("provider"), call.Show("model"), usage), o => o.TimeProvider = clock).GetResponseAsync("Hi");
        }

        var recorded = await _recording.ReadAsync();
        Assert.Equal((2377, 2377), (known.Length, recorded.Length));
        Assert.All(known.Zip(recorded), pair => Assert.Equal(pair.First.GetProperty("cost_usd").GetDouble(), pair.Second.Cost(), 1e-14));
    }

    [Fact]
    public async Task Own_prices_come_before_the_list_and_may_price_cache_writes()
    {
        var usage = new UsageDetails { InputTokenCount = 1000, AdditionalCounts = new() { ["CacheCreationInputTokens"] = 400 } };

        await Record(Model("openai", "gpt-4o", usage), o => o.Prices["gpt-4o"] = new() { InputPerMillion = 1, CacheWritePerMillion = 2 })
            .GetResponseAsync("Hi");

        Assert.Equal((600 + (400 * 2)) / 1e6, (await _recording.SingleAsync()).Cost(), 1e-12);
    }

    [Fact]
    public async Task A_model_with_no_price_is_named_once_however_many_pipelines_call_it()
    {
        foreach (string model in (string[])["deepseek-r1", "deepseek-r1", "mistral-large", "deepseek-r1"])
        {
            await Record(Model("ollama", model)).GetResponseAsync("Hi");
        }

        Assert.All(await _recording.ReadAsync(), call => Assert.Equal("-", call.Show("metrics.cost_usd")));
        Assert.Equal(["deepseek-r1", "mistral-large"], _recording.Log.Select(message => message.Split(' ')[5]));
    }

    [Fact]
    public async Task Counts_that_contradict_each_other_give_no_cost_and_a_warning()
    {
        await Record(Model("openai", "gpt-4o", new() { InputTokenCount = 5, CachedInputTokenCount = 9, OutputTokenCount = 1 }))
            .GetResponseAsync("Hi");

        Assert.Equal("-", (await _recording.SingleAsync()).Show("metrics.cost_usd"));
        Assert.Contains("more cached tokens than input", Assert.Single(_recording.Log));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_hit_in_a_local_cache_costs_nothing_and_has_its_own_id(bool streaming)
    {
        var cache = new MemoryDistributedCache(Options.Create(new MemoryDistributedCacheOptions()));
        var client = Model("openai", "gpt-4o").AsBuilder().UseJsonEngine(_recording.Collector).UseDistributedCache(cache).Build();
        List<string?> ids = [];

        // A conversation of two turns, twice.
        for (int round = 0; round < 2; round++)
        {
            List<ChatMessage> history = [new(ChatRole.User, "Hi")];
            for (int turn = 0; turn < 2; turn++)
            {
                var response = await (streaming
                    ? client.GetStreamingResponseAsync(history).ToChatResponseAsync()
                    : client.GetResponseAsync(history));
                history.AddRange([.. response.Messages, new(ChatRole.User, "More")]);
                ids.Add(response.GetCallId());
            }
        }

        var calls = await _recording.ReadAsync();
        Assert.Equal(
            ["false 0.0035", "false 0.0035", "true 0", "true 0"],
            calls.Select(call => call.Show("model_call.cache_hit", "metrics.cost_usd")));
        Assert.Equal(ids.Distinct(), calls.Select(call => call.Show("model_call.id")));
    }

    private static ScriptedClient Model(string provider, string model, UsageDetails? usage = null) =>
        new("Hello", new UsageContent(usage ?? new() { InputTokenCount = 1000, OutputTokenCount = 100 }))
        {
            Metadata = new(provider, providerUri: null, model),
        };

    private IChatClient Record(IChatClient model, Action<ModelCallOptions>? configure = null) =>
        model.AsBuilder().UseJsonEngine(_recording.Collector, configure).Build();
}
