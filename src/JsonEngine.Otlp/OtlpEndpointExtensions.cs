using JsonEngine.Otlp;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace JsonEngine;

/// <summary>Adds a receiver of OpenTelemetry traces to a web application.</summary>
public static class OtlpEndpointExtensions
{
    /// <summary>
    /// Receives OTLP over HTTP at <c>/v1/traces</c>, and over gRPC on any HTTP/2 port, into the <see cref="DataCollector"/> of the
    /// application's services. A request is acknowledged once its spans are on disk. Anybody who can reach it can write, unless you
    /// add authorization to the result.
    /// </summary>
    public static IEndpointConventionBuilder MapJsonEngineOtlp(this IEndpointRouteBuilder endpoints, Action<OtlpOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        return endpoints.ServiceProvider.GetService<IServiceProviderIsService>()?.IsService(typeof(DataCollector)) == false
            ? throw new InvalidOperationException("MapJsonEngineOtlp needs a DataCollector: pass it one, or call services.AddJsonEngine.")
            : Map(endpoints, endpoints.ServiceProvider.GetRequiredService<DataCollector>, configure);
    }

    /// <summary>Receives OTLP over HTTP and gRPC into a collector, which stays the caller's to dispose.</summary>
    public static IEndpointConventionBuilder MapJsonEngineOtlp(
        this IEndpointRouteBuilder endpoints, DataCollector collector, Action<OtlpOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(collector);
        return Map(endpoints, () => collector, configure);
    }

    private static RouteGroupBuilder Map(IEndpointRouteBuilder endpoints, Func<DataCollector> collector, Action<OtlpOptions>? configure)
    {
        var options = new OtlpOptions();
        configure?.Invoke(options);
        var receiver = new Receiver(collector, options);
        var group = endpoints.MapGroup("");
        group.MapPost(HttpTransport.Path, (RequestDelegate)(context => HttpTransport.ServeAsync(context, receiver)));
        group.MapPost(GrpcTransport.Path, (RequestDelegate)(context => GrpcTransport.ServeAsync(context, receiver)));
        return group;
    }
}
