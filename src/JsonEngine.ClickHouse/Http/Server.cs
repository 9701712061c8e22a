using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace JsonEngine.ClickHouse.Http;

/// <summary>One server's HTTP interface. Thread-safe.</summary>
internal sealed class Server(Endpoint endpoint, TimeSpan timeout)
{
    private const int MostWaits = 3;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private IEnumerable<KeyValuePair<string, string>> Settings { get; init; } = [];

    private bool Waits { get; init; }

    public Server OnHost(string host) => new(endpoint.OnHost(host), timeout) { Settings = Settings, Waits = Waits };

    /// <summary>The same server, with these settings on every request.</summary>
    public Server With(IEnumerable<KeyValuePair<string, string>> settings) => new(endpoint, timeout) { Settings = settings, Waits = Waits };

    /// <summary>For a caller with no retries of its own: a query that is told when to come back does, if that is soon.</summary>
    public Server Patient() => new(endpoint, timeout) { Settings = Settings, Waits = true };

    public Task ExecuteAsync(string sql, CancellationToken cancellation) => ExecuteAsync(Text(sql), [], cancellation);

    /// <summary>Sends an INSERT statement followed by its data, as one gzip stream.</summary>
    public Task InsertAsync(
        ReadOnlyMemory<byte> gzip, IEnumerable<KeyValuePair<string, string>> settings, CancellationToken cancellation) =>
        ExecuteAsync(new ReadOnlyMemoryContent(gzip) { Headers = { ContentEncoding = { "gzip" } } }, settings, cancellation);

    /// <summary>Asks the server about itself, in a query that gives a few rows of text.</summary>
    public async Task<List<string[]>> AskAsync(string sql, CancellationToken cancellation)
    {
        List<string[]> all = [];
        await foreach (var rows in QueryAsync(sql, [], cancellation).ConfigureAwait(false))
        {
            all.AddRange(rows.Select(row => row.EnumerateArray().Select(cell => cell.ToString()).ToArray()));
        }

        return all;
    }

    /// <summary>A query's rows, each an array of cells, as they arrive. It ends without an exception only if they are all there.</summary>
    public async IAsyncEnumerable<List<JsonElement>> QueryAsync(
        string sql, IReadOnlyList<ValueSet> sets, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var exchange = await StartAsync($"{sql}\nFORMAT JSONCompact", sets, cancellation).ConfigureAwait(false);
        var reply = new ReplyParser();
        while (await exchange.ReadAsync(reply.Space()).ConfigureAwait(false) is > 0 and int read)
        {
            var rows = reply.Advance(read);
            if (reply.HasFailed)
            {
                throw exchange.Failure(reply.Remainder + await RestOf(exchange).ConfigureAwait(false));
            }

            yield return rows;
        }

        if (!reply.HasEnded)
        {
            throw exchange.Failure(reply.Remainder);
        }
    }

    public override string ToString() => endpoint.ToString();

    private static ByteArrayContent Text(string sql) => new(Encoding.UTF8.GetBytes(sql));

    private static MultipartFormDataContent Form(string sql, IReadOnlyList<ValueSet> sets)
    {
        var form = new MultipartFormDataContent { { Text(sql), "\"query\"" } };
        foreach (var set in sets)
        {
            form.Add(new ByteArrayContent(set.Rows), $"\"{set.Name}\"", $"\"{set.Name}\"");
        }

        return form;
    }

    private static async Task<string> RestOf(Exchange exchange)
    {
        try
        {
            return await exchange.ReadRestAsync().ConfigureAwait(false);
        }
        catch (ClickHouseException)
        {
            return "";
        }
    }

    private async Task<Exchange> StartAsync(string sql, IReadOnlyList<ValueSet> sets, CancellationToken cancellation)
    {
        var settings = Settings.Concat(sets.SelectMany(set => new KeyValuePair<string, string>[]
        {
            new($"{set.Name}_format", "RowBinary"), new($"{set.Name}_structure", $"value {set.Type}"),
        }));
        for (int waits = 0; ; waits++)
        {
            var exchange = new Exchange(endpoint, timeout, cancellation);
            try
            {
                await exchange.SendAsync(sets.Count == 0 ? Text(sql) : Form(sql, sets), settings).ConfigureAwait(false);
                return exchange;
            }
            catch (ClickHouseException error) when (Waits && waits < MostWaits && error.IsTransient && error.RetryAfter <= LongestWait)
            {
                exchange.Dispose();
                await Task.Delay(TimeSpan.FromTicks(Math.Max(0, error.RetryAfter.Value.Ticks)), cancellation).ConfigureAwait(false);
            }
            catch
            {
                exchange.Dispose();
                throw;
            }
        }
    }

    private async Task ExecuteAsync(HttpContent content, IEnumerable<KeyValuePair<string, string>> settings, CancellationToken cancellation)
    {
        using var exchange = new Exchange(endpoint, timeout, cancellation);
        await exchange.SendAsync(content, settings.Concat(Settings)).ConfigureAwait(false);

        // Success is an empty reply that ends properly.
        if (await exchange.ReadRestAsync().ConfigureAwait(false) is { Length: > 0 } reply)
        {
            throw exchange.Failure(reply);
        }
    }
}
