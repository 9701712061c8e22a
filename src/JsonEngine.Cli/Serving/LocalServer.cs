using System.Net;
using JsonEngine.Dashboard;
using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Web;
using JsonEngine.Indexing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace JsonEngine.Cli.Serving;

internal sealed record ServerSettings(JsonEngineOptions Collection, int Port, int GrpcPort)
{
    public bool RecordsContent { get; init; }

    public bool IsReadOnly { get; init; }
}

/// <summary>The dashboard and the OTLP receiver on loopback. No setting is taken from the environment, which could open it wider.</summary>
internal sealed class LocalServer : IAsyncDisposable
{
    private static readonly TimeSpan TimeToFinishRequests = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan IndexInterval = TimeSpan.FromSeconds(30);

    private readonly LocalAccess _access = new();
    private readonly ServerSettings _settings;
    private readonly WebApplication _app;
    private readonly DataDirectory _directory;
    private volatile DataCollector? _collector;

    private LocalServer(ServerSettings settings, Invocation run)
    {
        _settings = settings;
        _directory = new DataDirectory(settings.Collection.Output.BasePath, settings.Collection.Output.Channels);
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listen);
        builder.Services.AddRoutingCore()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeToFinishRequests)
            .AddSingleton<ILoggerFactory>(new ServerMessages(run))
            .AddSingleton(_ => _collector = DataCollector.Open(settings.Collection));
        _app = builder.Build();
        _app.Use(LocalAccess.CheckHostAsync);

        var options = new DashboardOptions { ReadOnly = settings.IsReadOnly, MaxThreads = Environment.ProcessorCount };
        var site = new Site(options, _directory)
        {
            Admit = _access.AdmitAsync,
            RunningCollector = () => _collector,
            OpenCollector = () => Collector,
            IsStandalone = true,
            ReceivesTraces = !settings.IsReadOnly,
        };
        site.Map(_app.MapGroup(""));
        if (!settings.IsReadOnly)
        {
            _app.MapJsonEngineOtlp(otlp => otlp.RecordContent = settings.RecordsContent);
        }
    }

    public string Origin => _app.Urls.First();

    public string GrpcOrigin => _app.Urls.Last();

    public string Address => _access.AddressAt(Origin);

    /// <summary>It is opened by its first use, so that merely looking at a directory creates nothing.</summary>
    public DataCollector Collector => _app.Services.GetRequiredService<DataCollector>();

    /// <returns>Null if a port is in use.</returns>
    public static async Task<LocalServer?> TryStartAsync(ServerSettings settings, Invocation run)
    {
        var server = new LocalServer(settings, run);
        try
        {
            await server._app.StartAsync(run.Cancellation);
            return server;
        }
        catch (IOException exception) when (exception.InnerException is AddressInUseException)
        {
            await server.DisposeAsync();
            return null;
        }
    }

    public async Task RunAsync(CancellationToken stop)
    {
        var stopping = _app.Lifetime.ApplicationStopping;
        var indexing = _settings.IsReadOnly ? Task.CompletedTask : Task.Run(() => KeepIndexedAsync(stopping), CancellationToken.None);
        await _app.WaitForShutdownAsync(stop);
        await indexing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        On(_settings.Port, HttpProtocols.Http1);
        if (!_settings.IsReadOnly)
        {
            On(_settings.GrpcPort, HttpProtocols.Http2);
        }

        // An exporter's "localhost" may be either loopback address, but a free port can be asked for on one only.
        void On(int port, HttpProtocols protocols)
        {
            if (port == 0)
            {
                kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = protocols);
            }
            else
            {
                kestrel.ListenLocalhost(port, listener => listener.Protocols = protocols);
            }
        }
    }

    // Whoever writes the directory may not keep an index. Without one, the views are only slower.
    private async Task KeepIndexedAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(IndexInterval);
        do
        {
            try
            {
                if (_settings.Collection.Output.Index && _directory.Channels().Count > 0 && !_directory.HoldsOnlyForeignFiles)
                {
                    DirectoryIndex.Update(_directory.Path, new IndexSettings { Repacks = false, Verifies = false, Cancellation = stop });
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or JsonEngineException)
            {
                // It is tried again.
            }
        }
        while (await timer.WaitForNextTickAsync(stop));
    }
}
