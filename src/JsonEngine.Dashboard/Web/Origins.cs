using System.Net;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Dashboard.Web;

/// <summary>Tells the dashboard's own page from any other that a viewer's browser has open.</summary>
internal static class Origins
{
    private const string WriteHeader = "X-JsonEngine-Dashboard";

    /// <summary>A site can point its own name at this machine, but the browser then still sends that name.</summary>
    public static bool NamesThisMachine(HostString host) =>
        host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.Host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host.Host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Reads are checked too, since the application's CORS policy may let any site see their answers.</summary>
    public static void RefuseOtherSites(HttpRequest request)
    {
        bool isOwn = request.Headers["Sec-Fetch-Site"] is [{ } site] ? site is "same-origin" or "none"
            : request.Headers.Origin.All(origin => Uri.TryCreate(origin, UriKind.Absolute, out var uri)
                && (IsAt(uri, request.Host.Value) || IsAt(uri, request.Headers["X-Forwarded-Host"])));
        if (!isOwn)
        {
            throw new RequestException("Only the dashboard's own page may ask this.", StatusCodes.Status403Forbidden);
        }

        if (!HttpMethods.IsGet(request.Method) && !request.Headers.ContainsKey(WriteHeader))
        {
            throw new RequestException($"A write needs the header {WriteHeader}.", StatusCodes.Status403Forbidden);
        }
    }

    private static bool IsAt(Uri origin, string? host) => origin.Authority.Equals(host, StringComparison.OrdinalIgnoreCase);
}
