using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;

namespace JsonEngine.ClickHouse.Http;

/// <summary>One server's HTTP interface. Thread-safe.</summary>
internal sealed class Server(Endpoint endpoint, TimeSpan timeout)
{
    private const int LongQueryBytes = 64 << 10;

    public Server OnHost(string host) => new(endpoint.OnHost(host), timeout);

    public Task ExecuteAsync(string sql, CancellationToken cancellation) => ExecuteAsync(Text(sql), RoomFor(sql), cancellation);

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
        string sql, IEnumerable<KeyValuePair<string, string>> settings, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var exchange = new Exchange(endpoint, timeout, cancellation);
        await exchange.SendAsync(Text($"{sql}\nFORMAT JSONCompact"), settings.Concat(RoomFor(sql))).ConfigureAwait(false);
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

    // A long list of values passes the server's default limits on a query's text and tree.
    private static KeyValuePair<string, string>[] RoomFor(string sql)
    {
        int bytes = Encoding.UTF8.GetByteCount(sql);
        string room = Math.Max(4L * bytes, 1 << 20).ToString(CultureInfo.InvariantCulture);
        return bytes < LongQueryBytes
            ? []
            : [new("max_query_size", room), new("max_ast_elements", room), new("max_expanded_ast_elements", room)];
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

    private async Task ExecuteAsync(HttpContent content, IEnumerable<KeyValuePair<string, string>> settings, CancellationToken cancellation)
    {
        using var exchange = new Exchange(endpoint, timeout, cancellation);
        await exchange.SendAsync(content, settings).ConfigureAwait(false);

        // Success is an empty reply that ends properly.
        if (await exchange.ReadRestAsync().ConfigureAwait(false) is { Length: > 0 } reply)
        {
            throw exchange.Failure(reply);
        }
    }
}
