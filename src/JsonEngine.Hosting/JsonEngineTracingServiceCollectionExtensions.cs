using JsonEngine.Tracing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace JsonEngine;

/// <summary>Adds the recording of traces to a host.</summary>
public static class JsonEngineTracingServiceCollectionExtensions
{
    /// <summary>
    /// Stores the application's activities as spans while the host lives, and the model calls among them as events.
    /// It calls <see cref="JsonEngineServiceCollectionExtensions.AddJsonEngine(IServiceCollection, Action{JsonEngineOptions})"/>
    /// if the services have no collector yet.
    /// </summary>
    public static IServiceCollection AddJsonEngineTracing(this IServiceCollection services, Action<TraceOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        if (!services.Any(service => service.ServiceType == typeof(DataCollector)))
        {
            services.AddJsonEngine();
        }

        services.AddOptions<TraceOptions>().Configure(options => configure?.Invoke(options));
        return services.AddHostedService<TracingService>();
    }

    /// <summary>Listens from before any service starts until the container disposes it, just ahead of the collector.</summary>
    private sealed class TracingService : IHostedService, IDisposable
    {
        private readonly ActivityRecorder _recorder;

        public TracingService(DataCollector collector, IOptions<TraceOptions> options, IHostEnvironment? host = null)
        {
            options.Value.Service ??= host?.ApplicationName;
            _recorder = new ActivityRecorder(collector, options.Value);
        }

        public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose() => _recorder.Dispose();
    }
}
