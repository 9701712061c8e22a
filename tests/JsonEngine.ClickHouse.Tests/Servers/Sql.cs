using System.Globalization;

namespace JsonEngine.ClickHouse.Tests;

/// <summary>Asks a server directly, as a check that does not go through the product.</summary>
internal static class Sql
{
    public static HttpClient Client { get; } = new(
        new SocketsHttpHandler { UseProxy = false, PooledConnectionIdleTimeout = TimeSpan.FromSeconds(1) });

    public static string NewName() => $"t{Guid.NewGuid():N}";

    public static async Task<string> RunAsync(string url, string sql)
    {
        using var response = await Client.PostAsync(url, new StringContent(sql));
        string reply = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode ? reply.Trim() : throw new HttpRequestException(reply);
    }

    public static async Task<string?> TryRunAsync(string url, string sql)
    {
        try
        {
            return await RunAsync(url, sql);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    /// <summary>Zero for a table that does not exist yet.</summary>
    public static async Task<long> CountAsync(string url, string from) =>
        long.Parse(await TryRunAsync(url, $"SELECT count() FROM {from}") ?? "0", CultureInfo.InvariantCulture);
}
