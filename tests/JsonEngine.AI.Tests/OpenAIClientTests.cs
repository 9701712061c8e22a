using System.ClientModel;
using Microsoft.Extensions.AI;

namespace JsonEngine.AI.Tests;

public sealed class OpenAIClientTests(OpenAIStandIn server) : IClassFixture<OpenAIStandIn>, IAsyncDisposable
{
    private readonly Recording _recording = new();

    public ValueTask DisposeAsync() => _recording.DisposeAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_chat_call_is_recorded_with_the_servers_figures(bool streaming)
    {
        var client = Chat("gpt-4.1");

        var response = streaming
            ? await Slowly(client.GetStreamingResponseAsync("Hi")).ToChatResponseAsync()
            : await client.GetResponseAsync("Hi");

        var call = await _recording.SingleAsync();
        var metrics = call.GetProperty("metrics");
        Assert.Equal("Hello there", response.Text);
        Assert.Equal("gpt-4.1 gpt-4.1-2025-04-14 ok Hi Hello there", call.Show("engine_id", "response_model", "status", "input", "output"));
        Assert.Equal("true 1200 50 1000", metrics.Show("success", "tokens_input", "tokens_output", "tokens_cached"));
        Assert.Equal(((200 * 2) + (1000 * 0.5) + (50 * 8)) / 1e6, metrics.GetProperty("cost_usd").GetDouble(), 1e-12);
        Assert.Equal(streaming ? "120 60" : "60 -", metrics.Show("latency_ms", "time_to_first_token_ms"));
    }

    [Fact]
    public async Task An_unpriced_model_has_no_cost()
    {
        await Chat("gpt-4.1").GetResponseAsync("Hi", new() { ModelId = "gpt-4.1-mini" });

        Assert.Equal("gpt-4.1-mini 1200 -", (await _recording.SingleAsync()).Show("engine_id", "metrics.tokens_input", "metrics.cost_usd"));
    }

    [Fact]
    public async Task A_refusal_by_the_server_counts_against_the_model_asked_for()
    {
        await Assert.ThrowsAsync<ClientResultException>(() => Chat("busy").GetResponseAsync("Hi"));
        await Assert.ThrowsAsync<ClientResultException>(() => Chat("busy").GetStreamingResponseAsync("Hi").ToChatResponseAsync());

        Assert.Equal(
            ["busy error ClientResultException false -", "busy error ClientResultException false -"],
            (await _recording.ReadAsync())
                .Select(call => call.Show("engine_id", "status", "error_type", "metrics.success", "metrics.tokens_input")));
    }

    [Fact]
    public async Task An_embedding_call_is_recorded_without_its_vectors()
    {
        var generator = server.Client.GetEmbeddingClient("text-embedding-3-small").AsIEmbeddingGenerator()
            .AsBuilder().UseJsonEngine(_recording.Collector, Configure).Build();

        var embeddings = await generator.GenerateAsync(["one", "two"]);

        var call = await _recording.SingleAsync();
        Assert.Equal([1, 2], embeddings.Select(embedding => embedding.Vector.Span[0]));
        Assert.Equal(
            """text-embedding-3-small embedding 500 ["one","two"] """,
            call.Show("engine_id", "task_id", "metrics.tokens_input", "input", "output"));
        Assert.Equal(500 * 0.02 / 1e6, call.GetProperty("metrics").GetProperty("cost_usd").GetDouble(), 1e-12);
    }

    // A pause follows the role and the first word.
    private async IAsyncEnumerable<ChatResponseUpdate> Slowly(IAsyncEnumerable<ChatResponseUpdate> updates)
    {
        await foreach (var (position, update) in updates.Index())
        {
            server.Clock.Advance(position < 2 ? OpenAIStandIn.Pause : TimeSpan.Zero);
            yield return update;
        }
    }

    private void Configure(ModelCallOptions options)
    {
        options.TimeProvider = server.Clock;
        options.RecordContent = true;
        options.Prices["GPT-4.1"] = new() { InputPerMillion = 2, CachedInputPerMillion = 0.5m, OutputPerMillion = 8 };
        options.Prices["text-embedding-3-small"] = new() { InputPerMillion = 0.02m };
    }

    private IChatClient Chat(string model) =>
        server.Client.GetChatClient(model).AsIChatClient().AsBuilder().UseJsonEngine(_recording.Collector, Configure).Build();
}
