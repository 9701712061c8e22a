using System.Net.Http.Headers;
using System.Text;
using System.Web;

namespace JsonEngine.ClickHouse.Http;

/// <summary>A server's address, kept apart from its credentials so that nothing that shows the one can show the other.</summary>
internal sealed class Endpoint
{
    private readonly string? _user;
    private readonly string? _password;
    private readonly KeyValuePair<string, string>[] _parameters;

    private Endpoint(Uri address, string? user, string? password, KeyValuePair<string, string>[] parameters) =>
        (Address, _user, _password, _parameters) = (address, user, password, parameters);

    /// <summary>Scheme, host, port and path.</summary>
    public Uri Address { get; }

    public AuthenticationHeaderValue? Authorization => _user is null && _password is null
        ? null
        : new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{_user ?? "default"}:{_password}")));

    public static Endpoint Parse(string url, string? user, string? password)
    {
        var given = Parse(url);
        return new(
            given.Address,
            Some(user) ?? given._user ?? Some(Environment.GetEnvironmentVariable(ClickHouseOptions.UserVariable)),
            Some(password) ?? given._password ?? Some(Environment.GetEnvironmentVariable(ClickHouseOptions.PasswordVariable)),
            given._parameters);
    }

    /// <summary>Another server, which takes the same credentials unless its URL has its own.</summary>
    public Endpoint Sibling(string url)
    {
        var given = Parse(url);
        return new(given.Address, given._user ?? _user, given._password ?? _password, given._parameters);
    }

    /// <summary>Where a redirect leads. Null where that would hand the password to another server, or send anything unencrypted.</summary>
    public Endpoint? RedirectedTo(Uri target)
    {
        bool isUpgrade = (Address.Scheme, target.Scheme) is ("http", "https");
        bool isSameServer = target.IdnHost == Address.IdnHost && (isUpgrade || target.Port == Address.Port);
        if (!(isUpgrade || target.Scheme == Address.Scheme) || !(isSameServer || Authorization is null))
        {
            return null;
        }

        var given = Parse(target.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped));
        return new(given.Address, _user, _password, [.. given._parameters, .. _parameters]);
    }

    public Endpoint OnHost(string host) => new(new UriBuilder(Address) { Host = host }.Uri, _user, _password, _parameters);

    public Uri UriWith(IEnumerable<KeyValuePair<string, string>> settings) => new UriBuilder(Address)
    {
        Query = string.Join('&', settings.Concat(_parameters).DistinctBy(pair => pair.Key)
            .Select(pair => $"{Uri.EscapeDataString(pair.Key)}={Uri.EscapeDataString(pair.Value)}")),
    }.Uri;

    /// <summary>A server or proxy may quote the request in an error.</summary>
    public string WithoutSecrets(string reply) => _password is null
        ? reply
        : reply.Replace(Authorization!.Parameter!, "***", StringComparison.Ordinal).Replace(_password, "***", StringComparison.Ordinal);

    public override string ToString() => Address.AbsoluteUri.TrimEnd('/');

    private static Endpoint Parse(string url)
    {
        // The text is not quoted, as it may hold a password. An @ after the host is one whose / ? or # cut the host short.
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https")
            || uri.AbsolutePath.Contains('@') || uri.Fragment.Length > 0 || uri.Query.Split('=')[0].Contains('@'))
        {
            throw new ArgumentException(
                "The ClickHouse URL must look like http://localhost:8123 or https://host:8443, "
                + "with any user and password in it percent-encoded.");
        }

        string[] login = [.. uri.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString)];
        var query = HttpUtility.ParseQueryString(uri.Query);
        return new(
            new Uri(uri.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped)),
            Some(login[0]) ?? Some(query["user"]),
            Some(login.ElementAtOrDefault(1)) ?? Some(query["password"]),
            [.. query.AllKeys.OfType<string>().Except(["user", "password"]).Select(key => KeyValuePair.Create(key, query[key] ?? ""))]);
    }

    private static string? Some(string? text) => string.IsNullOrEmpty(text) ? null : text;
}
