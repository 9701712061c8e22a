using JsonEngine.ClickHouse.Shipping;
using JsonEngine.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace JsonEngine;

/// <summary>Runs a <see cref="ClickHouseShipper"/> in a host.</summary>
public static class ClickHouseServiceCollectionExtensions
{
    /// <summary>
    /// Ships one schema's events for as long as the host runs. Failures are logged and tried again; they never stop the host.
    /// </summary>
    /// <typeparam name="TStore">The schema's generated store, such as <c>EngineExecutionStore</c>.</typeparam>
    /// <param name="services">The host's services.</param>
    /// <param name="path">A collector's directory, or a JSONL file.</param>
    /// <param name="table">Where the events go.</param>
    /// <param name="options">Null for the defaults.</param>
    public static IServiceCollection AddClickHouseShipper<TStore>(
        this IServiceCollection services, string path, ClickHouseTable table, ShipperOptions? options = null)
        where TStore : IEventStore<TStore>
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(table);

        // AddHostedService would keep only the first of several shippers.
        return services.AddSingleton<IHostedService>(provider =>
        {
            var logger = (provider.GetService<ILoggerFactory>() ?? NullLoggerFactory.Instance).CreateLogger<ClickHouseShipper>();
            return new ShipperService(
                path, table, TStore.Definition.Schema, options ?? new(), logger)
            { Collector = provider.GetService<DataCollector>() };
        });
    }
}
