using System.ClientModel;
using System.ClientModel.Primitives;
using Anthropic;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.AI;
using OpenAI;

namespace JsonEngine.AI.Tests;

/// <summary>A server on loopback that gives every request the reply that a test has set, and the real clients that talk to it.</summary>
public sealed class CannedServer : IAsyncLifetime
{
    private readonly WebApplication _server;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public CannedServer()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(context => Answer(context));
    }

    public RequestDelegate Answer { get; set; } = _ => Task.CompletedTask;

    public void Reply(string json, int status = 200) => Answer = context =>
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "application/json");
        return context.Response.WriteAsync(json);
    };

    /// <summary>Sends each event under the name in its <c>type</c>, if it has one.</summary>
    public void Stream(params string[] events) => Answer = context =>
    {
        context.Response.ContentType = "text/event-stream";
        return context.Response.WriteAsync(string.Concat(events.Select(json =>
            (json.StartsWith("{\"type\":", StringComparison.Ordinal) ? $"event: {json.Split('"')[3]}\n" : "")
            + $"data: {json.ReplaceLineEndings("")}\n\n")));
    };

    public IChatClient Chat(string model, int retries = 0, TimeSpan? timeout = null) =>
        OpenAI(retries, timeout).GetChatClient(model).AsIChatClient();

#pragma warning disable OPENAI001 // The Responses API is marked as experimental.
    public IChatClient Responses(string model) => OpenAI(retries: 0, timeout: null).GetResponsesClient().AsIChatClient(model);
#pragma warning restore OPENAI001

    public IChatClient Anthropic(string model, TimeSpan? timeout = null) =>
        new AnthropicClient { BaseUrl = _server.Urls.Single(), ApiKey = "none", MaxRetries = 0, HttpClient = _http, Timeout = timeout }
            .AsIChatClient(model, 100);

    public async ValueTask InitializeAsync() => await _server.StartAsync();

    public ValueTask DisposeAsync()
    {
        _http.Dispose();
        return _server.DisposeAsync();
    }

    private OpenAIClient OpenAI(int retries, TimeSpan? timeout) => new(new ApiKeyCredential("none"), new OpenAIClientOptions
    {
        Endpoint = new Uri($"{_server.Urls.Single()}/v1"),
        Transport = new HttpClientPipelineTransport(_http),
        RetryPolicy = new RetryAtOnce(retries),
        NetworkTimeout = timeout,
    });

    private sealed class RetryAtOnce(int retries) : ClientRetryPolicy(retries)
    {
        protected override TimeSpan GetNextDelay(PipelineMessage message, int tryCount) => TimeSpan.Zero;
    }
}
