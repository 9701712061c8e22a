using System.Diagnostics.CodeAnalysis;
using JsonEngine.Dashboard;
using JsonEngine.Dashboard.Data;
using JsonEngine.Dashboard.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace JsonEngine;

/// <summary>Adds the dashboard to an ASP.NET Core application.</summary>
public static class JsonEngineDashboardExtensions
{
    /// <summary>
    /// Serves the dashboard under a path. It shows prompts, so it needs a policy: call <c>RequireAuthorization</c> on the result.
    /// Without one it answers only in the Development environment, and only to the machine that it runs on.
    /// </summary>
    /// <param name="endpoints">The application, or a group of its routes.</param>
    /// <param name="prefix">The path, such as <c>/llm</c>.</param>
    /// <param name="configure">Sets the directory and the limits.</param>
    /// <exception cref="InvalidOperationException">The options name no directory, and the application has no collector.</exception>
    public static IEndpointConventionBuilder MapJsonEngine(
        this IEndpointRouteBuilder endpoints, [StringSyntax("Route")] string prefix, Action<DashboardOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        ArgumentNullException.ThrowIfNull(prefix);
        var options = new DashboardOptions();
        configure?.Invoke(options);

        var services = endpoints.ServiceProvider;
        var collector = services.GetService<DataCollector>();
        string path = options.Directory is { } given
            ? Path.Combine(services.GetService<IHostEnvironment>()?.ContentRootPath ?? "", given)
            : collector?.Directory ?? throw new InvalidOperationException(
                "The dashboard has no directory to show. Call AddJsonEngine on the services, or set the option Directory.");
        var own = collector is not null && DataDirectory.FullPath(collector.Directory) == DataDirectory.FullPath(path) ? collector : null;
        var channels = own is null ? null : services.GetService<IOptions<JsonEngineOptions>>()?.Value.Output.Channels;
        var site = new Site(options, new DataDirectory(path, channels)) { Admit = HostAccess.AdmitAsync, RunningCollector = () => own };
        return site.Map(endpoints.MapGroup(prefix));
    }
}
