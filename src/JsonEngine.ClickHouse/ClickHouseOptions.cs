using JsonEngine.Configuration;
using Microsoft.Extensions.Configuration;

namespace JsonEngine;

/// <summary>Names a ClickHouse table and says how to reach it.</summary>
public sealed class ClickHouseOptions
{
    internal const string UserVariable = "JSON_ENGINE_CLICKHOUSE_USER";
    internal const string PasswordVariable = "JSON_ENGINE_CLICKHOUSE_PASSWORD";

    /// <summary>The server's HTTP interface, such as <c>http://localhost:8123</c>.</summary>
    public string Url { get; set; } = "";

    /// <summary>The table, as <c>name</c> or <c>database.name</c>.</summary>
    public string Table { get; set; } = "";

    /// <summary>The cluster to spread a new table over, as the server's configuration names it.</summary>
    public string? Cluster { get; set; }

    /// <summary>
    /// The HTTP interfaces of the cluster's other servers, where tables are created and altered too. By default these are
    /// the cluster's hosts, with the scheme and port of <see cref="Url"/>.
    /// </summary>
    public IReadOnlyList<string> Nodes { get; set; } = [];

    /// <summary>The user. By default the one in <see cref="Url"/>, or else <c>JSON_ENGINE_CLICKHOUSE_USER</c>.</summary>
    public string? User { get; set; }

    /// <summary>The password. By default the one in <see cref="Url"/>, or else <c>JSON_ENGINE_CLICKHOUSE_PASSWORD</c>.</summary>
    public string? Password { get; set; }

    /// <summary>How long the server may be silent before a request fails. Five minutes by default.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Reads a section with the keys <c>url</c>, <c>table</c>, <c>cluster</c>, <c>nodes</c>, <c>user</c>, <c>password</c>
    /// and <c>timeout_seconds</c>.
    /// </summary>
    /// <exception cref="JsonEngineException">A key is unknown, or its value is of the wrong kind.</exception>
    public static ClickHouseOptions FromConfiguration(IConfigurationSection section)
    {
        ArgumentNullException.ThrowIfNull(section);
        var options = new ClickHouseOptions();
        var settings = Setting.From(section);

        // A wrong value is quoted in its error, and one that stands in place of a section or list may be a URL with a password.
        static Setting Masked(Setting setting) => string.IsNullOrEmpty(setting.Value) ? setting : setting with { Value = "..." };

        Masked(settings).Bind(
            ("url", value => options.Url = value.AsText()),
            ("table", value => options.Table = value.AsText()),
            ("cluster", value => options.Cluster = value.Value),
            ("nodes", value => options.Nodes = Masked(value).AsList(node => node.AsText())),
            ("user", value => options.User = value.Value),
            ("password", value => options.Password = value.Value),
            ("timeout_seconds", value => options.Timeout = value.AsNumber() is > 0 and <= 86_400 and var seconds
                ? TimeSpan.FromSeconds(seconds)
                : throw new JsonEngineException($"{value.Path} must be above 0 and at most 86400.")));
        return options;
    }
}
