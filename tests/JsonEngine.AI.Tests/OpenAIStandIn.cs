using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;
using OpenAI;

namespace JsonEngine.AI.Tests;

/// <summary>
/// A server on loopback that answers as OpenAI's chat and embedding endpoints do. The model "busy" is always rate-limited.
/// </summary>
public sealed class OpenAIStandIn : IAsyncLifetime
{
    private const string Head = """ "id":"chatcmpl-1","created":1700000000,"model":"gpt-4.1-2025-04-14" """;
    private const string Usage =
        """ "usage":{"prompt_tokens":1200,"completion_tokens":50,"total_tokens":1250,"prompt_tokens_details":{"cached_tokens":1000}} """;

    private readonly WebApplication _server;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public OpenAIStandIn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(AnswerAsync);
    }

    public static TimeSpan Pause { get; } = TimeSpan.FromMilliseconds(60);

    /// <summary>It moves on by a pause for each answer that is not streamed.</summary>
    public FakeTimeProvider Clock { get; } = new();

    public OpenAIClient Client => new(new ApiKeyCredential("none"), new OpenAIClientOptions
    {
        Endpoint = new Uri($"{_server.Urls.Single()}/v1"),
        Transport = new HttpClientPipelineTransport(_http),
        RetryPolicy = new ClientRetryPolicy(maxRetries: 0),
    });

    public async ValueTask InitializeAsync() => await _server.StartAsync();

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return _server.DisposeAsync();
    }

    private async Task AnswerAsync(HttpContext context)
    {
        using var request = await JsonDocument.ParseAsync(context.Request.Body);
        var response = context.Response;
        response.ContentType = "application/json";
        if (request.RootElement.Show("model") == "busy")
        {
            response.StatusCode = StatusCodes.Status429TooManyRequests;
            await response.WriteAsync("""{"error":{"message":"Slow down.","type":"requests","code":"rate_limit_exceeded"}}""");
        }
        else if (context.Request.Path == "/v1/embeddings")
        {
            await response.WriteAsync("""
                {"object":"list","model":"text-embedding-3-small","usage":{"prompt_tokens":500,"total_tokens":500},
                 "data":[{"object":"embedding","index":0,"embedding":"AACAPw=="},{"object":"embedding","index":1,"embedding":"AAAAQA=="}]}
                """);
        }
        else if (request.RootElement.Show("stream") == "true")
        {
            await StreamAsync(response, withUsage: request.RootElement.Show("stream_options.include_usage") == "true");
        }
        else
        {
            Clock.Advance(Pause);
            await response.WriteAsync($$$"""
                {{{{Head}}},"object":"chat.completion",{{{Usage}}},
                 "choices":[{"index":0,"finish_reason":"stop","message":{"role":"assistant","content":"Hello there"}}]}
                """);
        }
    }

    private static async Task StreamAsync(HttpResponse response, bool withUsage)
    {
        Task Send(string fields) => response.WriteAsync($$"""data: {{{Head}},"object":"chat.completion.chunk",{{fields}}}""" + "\n\n");
        Task SendDelta(string delta, string finish = "null") =>
            Send($$""" "choices":[{"index":0,"delta":{{delta}},"finish_reason":{{finish}}}] """);

        response.ContentType = "text/event-stream";
        await SendDelta("""{"role":"assistant","content":""}""");
        await SendDelta("""{"content":"Hello"}""");
        await SendDelta("""{"content":" there"}""");
        await SendDelta("{}", "\"stop\"");
        if (withUsage)
        {
            await Send($"\"choices\":[],{Usage}");
        }

        await response.WriteAsync("data: [DONE]\n\n");
    }
}
