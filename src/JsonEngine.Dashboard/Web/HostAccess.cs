using System.Net;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace JsonEngine.Dashboard.Web;

/// <summary>Keeps a dashboard inside an application closed unless the application has said who may see it.</summary>
internal static class HostAccess
{
    private const string Advice =
        "It shows prompts, so say who may see it: app.MapJsonEngine(\"/llm\").RequireAuthorization(\"a policy\"). "
        + "AllowAnonymous does not count.";

    // A refusal is an answer, and never an exception at startup: a forgotten policy must not take the application down.
    public static async Task AdmitAsync(HttpContext context)
    {
        if (await HasMetPolicyAsync(context))
        {
            return;
        }

        if (context.RequestServices.GetService<IHostEnvironment>()?.IsDevelopment() != true)
        {
            throw new RequestException($"The dashboard is closed outside Development. {Advice}", StatusCodes.Status403Forbidden);
        }

        bool isRemote = context.Connection.RemoteIpAddress is { } client
            && !IPAddress.IsLoopback(client.IsIPv4MappedToIPv6 ? client.MapToIPv4() : client);
        if (isRemote || !Origins.NamesThisMachine(context.Request.Host) || context.Request.Headers.ContainsKey("X-Forwarded-For"))
        {
            throw new RequestException($"The dashboard is open only at localhost. {Advice}", StatusCodes.Status403Forbidden);
        }
    }

    private static async Task<bool> HasMetPolicyAsync(HttpContext context)
    {
        var metadata = context.GetEndpoint()!.Metadata;
        if (metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return false;
        }

        // The framework will not run such an endpoint unless its authorization middleware has passed the request.
        if (metadata.GetMetadata<IAuthorizeData>() is not null)
        {
            return true;
        }

        // It gives no such promise for a fallback policy.
        var services = context.RequestServices;
        if (services.GetService<IAuthorizationPolicyProvider>() is not { } policies
            || await policies.GetFallbackPolicyAsync() is not { } fallback)
        {
            return false;
        }

        return (await services.GetRequiredService<IAuthorizationService>().AuthorizeAsync(context.User, context, fallback)).Succeeded
            ? true
            : throw new RequestException("The application's fallback policy does not admit you.", StatusCodes.Status403Forbidden);
    }
}
