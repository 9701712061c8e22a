using System.Net;
using System.Text;
using System.Text.Json;
using JsonEngine.Dashboard;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace JsonEngine.Cli.Tests;

/// <summary>An application in this process, with the dashboard at /ops/llm.</summary>
internal sealed class Hosted(WebApplication app) : IAsyncDisposable
{
    public string Address => $"{app.Urls.Single()}/ops/llm";

    public HttpClient Client => field ??=
        new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = new Uri(Address + "/") };

    public DataCollector Collector => app.Services.GetRequiredService<DataCollector>();

    public static async Task<Hosted> StartAsync(
        string directory,
        Action<DashboardOptions>? configure = null,
        string environment = "Development",
        Action<IServiceCollection>? services = null,
        Action<IEndpointConventionBuilder>? conventions = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { EnvironmentName = environment });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRoutingCore().AddSingleton(_ => DataCollector.Open(directory));
        services?.Invoke(builder.Services);
        var app = builder.Build();
        var dashboard = app.MapGroup("/ops").MapJsonEngine("/llm", configure);
        conventions?.Invoke(dashboard);
        await app.StartAsync();
        return new Hosted(app);
    }

    public async Task<(HttpStatusCode Status, string Body)> SendAsync(
        string path, string? json, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(json is null ? HttpMethod.Get : HttpMethod.Post, path);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await Client.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public Task<(HttpStatusCode Status, string Body)> GetAsync(string path, params (string, string)[] headers) =>
        SendAsync(path, null, headers);

    public async Task<JsonElement> AskAsync(string question)
    {
        var (status, body) = await GetAsync($"api/{question}");
        Assert.True(status == HttpStatusCode.OK, body);
        return JsonElement.Parse(body);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await app.StopAsync();
        await app.DisposeAsync();
    }
}
