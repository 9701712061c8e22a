using System.Runtime.InteropServices;
using System.Security.Cryptography;
using JsonEngine.Dashboard.Web;
using Microsoft.AspNetCore.Http;

namespace JsonEngine.Cli.Serving;

/// <summary>Loopback is open to every user of the machine and to every page in a browser. The token and the name keep them out.</summary>
internal sealed class LocalAccess
{
    private const string Parameter = "token";
    private const string Bearer = "Bearer ";

    private readonly string _token = RandomNumberGenerator.GetHexString(48, lowercase: true);

    public static Task CheckHostAsync(HttpContext context, RequestDelegate next)
    {
        if (Origins.NamesThisMachine(context.Request.Host))
        {
            return next(context);
        }

        context.Response.StatusCode = StatusCodes.Status403Forbidden;
        return Responses.SendAsync(context, "text/plain", [.. "This server answers only as localhost or 127.0.0.1."u8]);
    }

    public string AddressAt(string origin) => $"{origin}/?{Parameter}={_token}";

    /// <summary>A token in the address is exchanged for a cookie, so that the addresses that a viewer copies do not hold it.</summary>
    public Task AdmitAsync(HttpContext context)
    {
        var request = context.Request;

        // Cookies are not kept apart by port.
        string cookie = $"jsonengine-{context.Connection.LocalPort}";
        if (IsToken(request.Query[Parameter]) && HttpMethods.IsGet(request.Method))
        {
            context.Response.Cookies.Append(cookie, _token, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Lax });
            context.Response.Headers.Location = request.Path.Add(QueryString.Create(request.Query.Where(pair => pair.Key != Parameter)));
            throw new RequestException("The token is now in a cookie.", StatusCodes.Status303SeeOther);
        }

        string? header = request.Headers.Authorization;
        return IsToken(request.Cookies[cookie])
            || (header?.StartsWith(Bearer, StringComparison.Ordinal) == true && IsToken(header[Bearer.Length..]))
            ? Task.CompletedTask
            : throw new RequestException(
                "Open the address that jsonengine serve printed. Its token is new at each start.", StatusCodes.Status401Unauthorized);
    }

    private bool IsToken(string? text) =>
        CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(text.AsSpan()), MemoryMarshal.AsBytes(_token.AsSpan()));
}
