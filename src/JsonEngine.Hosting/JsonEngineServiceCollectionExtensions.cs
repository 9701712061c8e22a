using System.Diagnostics.Metrics;
using JsonEngine.Configuration;
using JsonEngine.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace JsonEngine;

/// <summary>Adds JsonEngine to a host.</summary>
public static class JsonEngineServiceCollectionExtensions
{
    private const string HealthCheckName = "jsonengine";

    /// <summary>
    /// Adds a <see cref="DataCollector"/> and a <see cref="MetricsAggregator"/> that run with the host and are drained when it stops,
    /// and a health check named and tagged <c>jsonengine</c>. The options come from the <c>json_engine</c> section of the host's
    /// configuration. An unknown key or a senseless value keeps the host from starting.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configure">Changes the options after they have been read.</param>
    public static IServiceCollection AddJsonEngine(this IServiceCollection services, Action<JsonEngineOptions>? configure = null) =>
        Add(services, configuration: null, configure);

    /// <summary>Adds the collector, the aggregator and the health check, with the options from a configuration of your choice.</summary>
    /// <param name="services">The host's services.</param>
    /// <param name="configuration">
    /// A configuration with a <c>json_engine</c> section, or a section of any name that holds the options.
    /// </param>
    /// <param name="configure">Changes the options after they have been read.</param>
    public static IServiceCollection AddJsonEngine(
        this IServiceCollection services, IConfiguration configuration, Action<JsonEngineOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(configuration);
        return Add(services, configuration, configure);
    }

    private static IServiceCollection Add(IServiceCollection services, IConfiguration? configuration, Action<JsonEngineOptions>? configure)
    {
        ArgumentNullException.ThrowIfNull(services);
        OptionsBuilder<JsonEngineOptions> builder = services.AddOptions<JsonEngineOptions>();
        bool isFirstCall = !services.Any(service => service.ServiceType == typeof(JsonEngineHealthCheck));
        if (isFirstCall)
        {
            AddServices(services);
            builder.Configure<IServiceProvider>(UseHostServices).PostConfigure<IServiceProvider>(ResolveBasePath);
        }

        builder.Configure<IServiceProvider>((options, provider) =>
        {
            if ((configuration ?? (isFirstCall ? provider.GetService<IConfiguration>() : null)) is { } source)
            {
                OptionsBinder.Bind(source, options);
            }

            configure?.Invoke(options);
        });
        return services;
    }

    private static void AddServices(IServiceCollection services)
    {
        services.AddSingleton(provider => DataCollector.Open(OptionsOf(provider)));
        services.AddSingleton(provider => new MetricsAggregator(OptionsOf(provider)));
        services.AddSingleton<JsonEngineHealthCheck>();
        services.AddHostedService<JsonEngineService>();
        services.AddHealthChecks().AddCheck<JsonEngineHealthCheck>(HealthCheckName, tags: [HealthCheckName]);
    }

    private static JsonEngineOptions OptionsOf(IServiceProvider provider) =>
        provider.GetRequiredService<IOptions<JsonEngineOptions>>().Value;

    private static void UseHostServices(JsonEngineOptions options, IServiceProvider provider)
    {
        options.IsHosted = true;
        options.LoggerFactory = provider.GetService<ILoggerFactory>() ?? options.LoggerFactory;
        options.TimeProvider = provider.GetService<TimeProvider>() ?? options.TimeProvider;
        options.MeterFactory ??= provider.GetService<IMeterFactory>();
    }

    /// <summary>A service's current directory is often a system directory, and not the application's.</summary>
    private static void ResolveBasePath(JsonEngineOptions options, IServiceProvider provider)
    {
        if (!string.IsNullOrWhiteSpace(options.Output.BasePath) && provider.GetService<IHostEnvironment>() is { } host)
        {
            options.Output.BasePath = Path.Combine(host.ContentRootPath, options.Output.BasePath);
        }
    }
}
