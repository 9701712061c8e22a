using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>Stands between the product and a test's server, where it can lose, delay and damage what passes.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly WebApplication _app;

    private Relay(WebApplication app) => _app = app;

    public string Url => _app.Urls.Single();

    public static async Task<Relay> StartAsync(string target, Func<Passage, Task> handle)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            await handle(new Passage(
                context, target + context.Request.QueryString, body.ToArray(), context.Request.Headers.ContentEncoding == "gzip"));
        });
        await app.StartAsync();
        return new Relay(app);
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}

/// <summary>One request on its way.</summary>
internal sealed record Passage(HttpContext Context, string Url, byte[] Body, bool IsInsert)
{
    public string Text => System.Text.Encoding.UTF8.GetString(Body);

    public async Task<(int Status, byte[] Body)> SendAsync()
    {
        using var content = new ByteArrayContent(Body);
        if (IsInsert)
        {
            content.Headers.ContentEncoding.Add("gzip");
        }

        using var response = await Sql.Client.PostAsync(Url, content);
        return ((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync());
    }

    public async Task PassAsync() => await AnswerAsync(await SendAsync());

    public async Task AnswerAsync((int Status, byte[] Body) reply)
    {
        Context.Response.StatusCode = reply.Status;
        await Context.Response.Body.WriteAsync(reply.Body);
    }
}
